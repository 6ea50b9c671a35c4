import { type ConfigItem, inputTexts } from '../../base/item.js';
import { append, isDictionary } from '../../base/objects.js';
import { fold } from '../../base/text.js';
import type { Report } from '../../report/report.js';
import type { LeafNode, Tree } from '../../tree/nodes.js';
import { EmbeddedSecrets } from './embedded.js';

function collect(value: unknown, texts: Set<string>, withKeys: boolean): void {
  if (withKeys && isDictionary(value)) for (const key of Object.keys(value)) texts.add(key);
  if (value instanceof URL) {
    texts.add(value.href).add(value.password);
    for (const part of value.searchParams.values()) texts.add(part);
  } else if (value instanceof Uint8Array) texts.add(new TextDecoder().decode(value));
  else if (Array.isArray(value) || value instanceof Set || isDictionary(value)) {
    for (const part of value instanceof Set ? value : Object.values(value))
      collect(part, texts, withKeys);
  } else if (value !== undefined && value !== null && typeof value !== 'boolean')
    texts.add(String(value));
}

/** The pieces of text that a value is made of. */
export function textsOfValue(value: unknown, withKeys = false): string[] {
  const texts = new Set<string>();
  collect(value, texts, withKeys);
  return [...texts];
}

/** What the layers give under a secret's key, even where it loses or is in a profile that is not chosen. */
function givenItems({ leaves }: Tree, { bindings }: Report): ConfigItem[] {
  const secrets = new Map<string, LeafNode[]>();
  for (const leaf of leaves) if (leaf.secret) append(secrets, fold(leaf.name), leaf);
  const given: ConfigItem[] = [];
  for (const { items } of new Set(bindings.map(({ layer }) => layer))) {
    for (const item of secrets.size > 0 ? items : []) {
      const { name, parents, bare } = item;
      const isInIt = ({ parent }: LeafNode): boolean =>
        parent.parents.every((key) => parents.some((other) => fold(other) === fold(key))) &&
        (parent.parents.length > 0 ||
          parents.length === 0 ||
          /^(?:profile|default)$/i.test(parents[0]!));
      if (!bare && secrets.get(fold(name))?.some(isInIt)) given.push(item);
    }
  }
  return given;
}

/** Quotes and white space that a shell or a container left around a secret are not around its other uses. */
const unquoted = (text: string): string => text.trim().replace(/^(["'])(.+)\1$/, '$2');

export interface KnownSecrets {
  /** As they are, and as a URL holds them. */
  readonly texts: readonly string[];
  readonly embedded: EmbeddedSecrets;
  /** The variables that were put into them. */
  readonly variables: ReadonlySet<string>;
}

const known = new WeakMap<Report, KnownSecrets & { count: number }>();

export function secretsOf(tree: Tree, report: Report): KnownSecrets {
  const count = report.secrets.length + report.bindings.length;
  if (known.get(report)?.count !== count) {
    const encoded = (text: string): string =>
      encodeURIComponent(text.replace(/[\ud800-\udfff]/gu, ''));
    const items = givenItems(tree, report);
    const texts = textsOfValue([report.secrets, items.map(({ inputs }) => inputTexts(inputs))]);
    const forms = [...new Set([...texts, ...texts.map(encoded), ...texts.map(unquoted)])];
    known.set(report, {
      count,
      texts: forms,
      embedded: new EmbeddedSecrets(forms),
      variables: new Set(items.flatMap(({ expanded = [] }) => expanded)),
    });
  }
  return known.get(report)!;
}
