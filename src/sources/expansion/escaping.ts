import type { Format } from '../../base/format.js';
import type { ConfigDocument, ConfigTable, Plain } from '../../base/document.js';
import { type ConfigItem, type Input, isInputArray } from '../../base/item.js';
import { mapValues } from '../../base/objects.js';
import { fold } from '../../base/text.js';
import { isPlainArray, isPlainTable } from '../../values/plain.js';
import { holdsReference } from './items.js';
import { literalsIn, quotedIn } from './quoting.js';
import { escapeReferences } from './references.js';

/** Gives what to write for a text under a key. */
export type Escape = (text: string, key: string) => string;

export function escapePlain(value: Plain, key: string, escape: Escape): Plain {
  if (typeof value === 'string') return value.includes('${') ? escape(value, key) : value;
  if (isPlainArray(value)) return value.map((element) => escapePlain(element, key, escape));
  if (!isPlainTable(value)) return value;
  return mapValues(value, (member, name) => escapePlain(member, name, escape));
}

export function escapeTable<T extends Pick<ConfigTable, 'entries' | 'tables'>>(
  table: T,
  escape: Escape,
): T {
  return {
    ...table,
    entries: table.entries.map((entry) =>
      entry.value === undefined
        ? entry
        : { ...entry, value: escapePlain(entry.value, entry.name, escape) },
    ),
    tables: table.tables.map((inner) => escapeTable(inner, escape)),
  };
}

/** Changes each text of some items that holds a `${`, knowing whether it is in single quotes. */
export function mapReferences(
  items: readonly ConfigItem[],
  texts: ReadonlyMap<string, string | undefined>,
  change: (text: string, isLiteral: boolean, item: ConfigItem) => string,
): ConfigItem[] {
  const isLiteral = literalsIn(texts);
  return items.map((item) => {
    if (!item.inputs.some(holdsReference)) return item;
    const isScalar = item.inputs.length === 1 && !isInputArray(item.inputs[0]);
    let index = -1;
    const visit = (input: Input): Input => {
      if (isInputArray(input)) return input.map(visit);
      if (!isScalar) index++;
      const stays = typeof input !== 'string' || !holdsReference(input);
      return stays ? input : change(input, isLiteral(item, input, index), item);
    };
    return { ...item, inputs: item.inputs.map(visit) };
  });
}

/**
 * A format chooses its own quotes, and in single ones nothing is escaped. Given the text that it
 * made of values that were all escaped, this says how to write them instead, if any differs.
 */
export function escapeAfter(format: Format, written: string): Escape | undefined {
  if (!written.includes('$${')) return undefined;
  const [literal, other] = [new Set<string>(), new Set<string>()];
  /** The quoted elements of lists without brackets. */
  const elements = new Set<string>();
  const items = format.read(written, '', { report: () => {}, takesNull: true });
  mapReferences(items, new Map([['', written]]), (text, isLiteral, { name, split }) => {
    (isLiteral ? literal : other).add(text).add(`${fold(name)}\n${text}`);
    if (split) for (const element of quotedIn(text)) elements.add(element);
    return text;
  });
  if (literal.size + elements.size === 0) return undefined;
  return (text, key) => {
    const escaped = escapeReferences(text);
    const isLiteral = other.has(escaped)
      ? literal.has(`${fold(key)}\n${escaped}`)
      : literal.has(escaped) || elements.has(escaped);
    return isLiteral ? text : escaped;
  };
}

/** Writes a document so that `config.expand` leaves its values as they are, templates aside. */
export function writeEscaped(
  format: Format,
  document: ConfigDocument,
  isTemplate: (text: string) => boolean = () => false,
): string {
  const write = (escape: Escape): string =>
    format.write(
      escapeTable(document, (text, key) => (isTemplate(text) ? text : escape(text, key))),
    );
  const written = write(escapeReferences);
  const escape = escapeAfter(format, written);
  return escape ? write(escape) : written;
}
