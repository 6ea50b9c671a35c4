import type { Plain } from '../base/document.js';
import { printable } from '../base/text.js';
import { toSyntax } from '../formats/dialect.js';
import { writeInline } from '../formats/write-value.js';
import { Lines } from '../formats/write.js';
import { conditionOf, factsLine, shownVariables } from '../output/facts.js';
import type { LeafNode, Tree } from '../tree/nodes.js';
import { defaultOf, isOffered, listsAround } from '../tree/query.js';
import { isPlainArray, isPlainTable, scalarText, toPlain } from '../values/plain.js';
import { holdsNull } from '../values/type.js';

function variableText(value: Plain): string {
  const isWord = (element: Plain): boolean =>
    typeof element !== 'object' && /^[\w./:@-]+$/.test(String(element));
  if (isPlainArray(value) && value.length > 0 && value.every(isWord)) return value.join(',');
  return isPlainArray(value) || isPlainTable(value)
    ? writeInline(value, toSyntax('toml'))
    : scalarText(value);
}

/** As dotenv reads it back; nothing for a text that its quotes cannot hold on one line. */
function quoted(text: string): string {
  if (/^[\w./:@,+-]*$/.test(text)) return text;
  const escaped = text.replaceAll('\n', '\\n').replaceAll('\r', '\\r');
  const quotes = escaped === text ? ["'", '"', '`'] : ['"'];
  const quote = quotes.find(
    (mark) => !text.includes(mark) && !(mark === '"' && /\\[nr]/.test(text)),
  );
  return quote && printable(escaped) === escaped && !text.endsWith('\\')
    ? quote + escaped + quote
    : '';
}

function assignment(leaf: LeafNode): string {
  const value = leaf.secret ? undefined : defaultOf(leaf);
  const name = printable(
    listsAround(leaf).reduce(
      (text, { isKeyed }) => text.replace('#', isKeyed ? 'NAME' : '0'),
      leaf.variable!,
    ),
  );
  return `${name}=${value === undefined ? '' : quoted(holdsNull(leaf.type) && typeof value === 'object' ? JSON.stringify(toPlain(leaf.type, value)) : variableText(toPlain(leaf.type, value)))}`;
}

/** Required variables are left to fill in; the others are comments that show their defaults. */
export function buildEnvExample(tree: Tree): string {
  const lines = new Lines('#');
  for (const [variable, [leaf]] of tree.variables) {
    if (
      leaf?.variable !== variable ||
      leaf.builtin ||
      !isOffered(leaf) ||
      (leaf.owner.parent && !isOffered(leaf.owner))
    )
      continue;
    const mustBeSet =
      leaf.settings.required &&
      leaf.settings.default === undefined &&
      leaf.owner === tree.root &&
      !conditionOf(leaf) &&
      tree.settings.env?.empty !== 'value';
    const others = shownVariables(leaf).slice(1).join(', ');
    lines.entry(
      [assignment(leaf)],
      [leaf.description, factsLine(leaf, false), others && `If unset: ${others}`]
        .filter(Boolean)
        .join('\n'),
      !mustBeSet,
    );
  }
  return lines.toString();
}
