import { startOfLine } from '../../formats/editing/lines.js';
import { booleanLike, integerLike } from '../../formats/editing/pen.js';
import { commonest } from '../../formats/editing/style.js';
import type { Draft } from '../drafts.js';
import { type Style, USUAL_STYLE } from '../layout.js';
import type { YamlNode } from '../nodes.js';
import { looksTyped, type Quote, standsBare } from '../write-scalar.js';
import type { Occurrence, Occurrences } from './occurrences.js';

function quoteOf(node: YamlNode): Quote | undefined {
  return node.style === 'single' || node.style === 'double' ? node.style : undefined;
}

/** Whether text that needs no quotes has them, if the node is such text. */
function choosesQuotes(node: YamlNode): boolean | undefined {
  if (node.kind !== 'scalar' || node.style === 'block' || typeof node.input !== 'string') return;
  const isFree = !looksTyped(node.input) && standsBare(node.input, false, USUAL_STYLE);
  return isFree ? node.style !== 'plain' : undefined;
}

/** `style`, with the quotes that most of the nodes have. */
export function quotingAs(nodes: readonly YamlNode[], style: Style): Style {
  const quote = commonest(nodes.map(quoteOf)) ?? style.quote;
  return { ...style, quote, quotesText: commonest(nodes.map(choosesQuotes)) ?? style.quotesText };
}

/** A boolean or an integer in the form of the old value: `no` for `yes`, `0o600` for `0o644`. */
export function wordedAs(old: YamlNode, draft: Draft): Draft {
  if (old.kind !== 'scalar' || old.quoted || draft.kind !== 'scalar' || draft.float) return draft;
  const [word, { value }] = [String(old.input), draft];
  let text: string | undefined;
  if (typeof value === 'boolean') text = booleanLike(word, value);
  else if (typeof value === 'number' || typeof value === 'bigint') text = integerLike(word, value);
  return text ? { kind: 'word', text } : draft;
}

/** How the file writes what it has, for what is new in it. */
export function styleOfFile(
  text: string,
  occurrences: Occurrences,
  canEncode: Style['canEncode'],
): Style {
  const own = [...occurrences.byExtent.values()].filter(({ node }) => !node.alias);
  const keyed = own.filter(({ key }) => key !== undefined);
  const columnOf = ({ node }: Occurrence): number =>
    node.extent.from - startOfLine(text, node.extent.from);
  const stepOf = (kind: YamlNode['kind']): number | undefined =>
    commonest(
      keyed.map((occurrence) => {
        const first = occurrence.members.find(({ isBorrowed }) => !isBorrowed) ?? occurrence.merge;
        const isBelow = occurrence.node.kind === kind && occurrence.node.style === 'block';
        return isBelow && first ? columnOf(first) - columnOf(occurrence) : undefined;
      }),
    );
  const lists = keyed.map(({ node }) => {
    if (node.kind !== 'array' || node.isMixed || node.elements.length === 0) return undefined;
    return node.style === 'block' ? 'block' : 'short';
  });
  const listStep = stepOf('array');
  const step = stepOf('table') ?? (listStep || USUAL_STYLE.step);
  return {
    ...quotingAs(
      own.map(({ node }) => node),
      USUAL_STYLE,
    ),
    step,
    listStep: listStep ?? step,
    lists: commonest(lists) ?? 'short',
    quotesKeys: keyed.length > 1 && keyed.every(({ node }) => /["']/.test(text[node.extent.from]!)),
    canEncode,
  };
}
