import { inputTexts } from '../../base/item.js';
import { append, isDictionary } from '../../base/objects.js';
import { fold } from '../../base/text.js';
import type { Report } from '../../report/report.js';
import type { LeafNode, Tree } from '../../tree/nodes.js';

function collect(value: unknown, texts: Set<string>): void {
  if (value instanceof URL) {
    texts.add(value.href).add(value.password);
    for (const part of value.searchParams.values()) texts.add(part);
  } else if (value instanceof Uint8Array) texts.add(new TextDecoder().decode(value));
  else if (Array.isArray(value) || value instanceof Set || isDictionary(value)) {
    for (const part of value instanceof Set ? value : Object.values(value)) collect(part, texts);
  } else if (value !== undefined && value !== null && typeof value !== 'boolean')
    texts.add(String(value));
}

/** The pieces of text that a value is made of. */
export function textsOfValue(value: unknown): string[] {
  const texts = new Set<string>();
  collect(value, texts);
  return [...texts];
}

/** What the layers give under a secret's key, even where it loses or is in a profile that is not chosen. */
function givenTexts({ leaves }: Tree, { bindings }: Report): string[] {
  const secrets = new Map<string, LeafNode[]>();
  for (const leaf of leaves) if (leaf.secret) append(secrets, fold(leaf.name), leaf);
  const texts: string[] = [];
  for (const { items } of new Set(bindings.map(({ layer }) => layer))) {
    for (const { name, parents, inputs, bare } of secrets.size > 0 ? items : []) {
      const isInIt = ({ parent }: LeafNode): boolean =>
        parent.parents.every((key) => parents.some((other) => fold(other) === fold(key))) &&
        (parent.parents.length > 0 ||
          parents.length === 0 ||
          /^(?:profile|default)$/i.test(parents[0]!));
      if (!bare && secrets.get(fold(name))?.some(isInIt)) inputTexts(inputs, texts);
    }
  }
  return texts;
}

const known = new WeakMap<Report, { count: number; texts: string[] }>();

/** The texts of a parse's secrets, as they are and as a URL holds them. */
export function textsOfSecrets(tree: Tree, report: Report): string[] {
  const count = report.secrets.length + report.bindings.length;
  if (known.get(report)?.count !== count) {
    const encoded = (text: string): string =>
      encodeURIComponent(text.replace(/[\ud800-\udfff]/gu, ''));
    const texts = textsOfValue([report.secrets, givenTexts(tree, report)]);
    known.set(report, { count, texts: [...new Set([...texts, ...texts.map(encoded)])] });
  }
  return known.get(report)!.texts;
}
