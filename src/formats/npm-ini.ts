'use late';

import { Budget, maxEntries, WEIGHT, weightOfPath } from '../base/budget.js';
import * as ini from '../packages/ini.js';
import { configError } from '../base/errors.js';
import type { Format } from '../base/format.js';
import { DEFAULT_LIMITS, type ReadContext } from '../base/read-context.js';
import type { ConfigDocument, ConfigTable, Plain } from '../base/document.js';
import {
  CLOSE,
  type ConfigItem,
  type ElementPlace,
  type Input,
  inputTexts,
  OPEN,
  type Origin,
} from '../base/item.js';
import { append, type Dictionary, isArray, isDictionary, own } from '../base/objects.js';
import { countIn, normalizeLineEnds, printable, withoutBom } from '../base/text.js';
import { isPlainArray, isPlainTable, scalarText } from '../values/plain.js';
import { Lines } from './write.js';

/** A line that is a header or sets a key. */
export interface NpmLine extends Pick<ConfigItem, 'length' | 'keyColumn'> {
  /** Of the section, and then the key. */
  readonly path: readonly string[];
  readonly isHeader: boolean;
  readonly line: number;
  readonly column: number;
  /** The offset of the line. */
  readonly start: number;
}

const VARIABLE = /(?<!\\)\$\{[^${}]+\}/;

/** A trimmed value up to its comment. One that is all in quotes has none. */
export function withoutComment(value: string): string {
  if (/^(["']).*\1$/.test(value)) return value;
  for (const { 0: mark, index } of value.matchAll(/\\.|[#;]/g))
    if (mark[0] !== '\\') return value.slice(0, index).trimEnd();
  return value;
}

/** ini keeps no positions, so each line is asked for the one key that it sets. */
export function findNpmLines(text: string, file: Origin, context: ReadContext): NpmLine[] {
  const found: NpmLine[] = [];
  const { depth } = context.limits ?? DEFAULT_LIMITS;
  const budget = new Budget(maxEntries(context.limits));
  budget.spend(countIn(text, '\n') * WEIGHT.element, file);
  let section: string[] = [];
  let next = 0;
  for (const [index, line] of text.split('\n').entries()) {
    const start = next;
    next += line.length + 1;
    if (/^\s*(?:[;#]|$)/.test(line)) continue;
    // ini builds a text character by character, at 32 bytes for each.
    budget.require(line.length / 16, { ...file, line: index + 1 });
    const header = /^\[([^\]]*)\]\s*$/.exec(line)?.[1];
    const isHeader = header !== undefined;
    const keyColumn = line.search(/\S/) + 1;
    const column =
      !isHeader && line.includes('=') ? /^[^=]*=\s*/.exec(line)![0].length + 1 : keyColumn;
    if (isHeader)
      section = String(ini.unsafe(header))
        .split(/(?<!\\)\./)
        .map((part) => part.replaceAll('\\.', '.'));
    if (section.length > depth) {
      throw configError('limit', `nested more than ${depth} levels deep`, {
        ...file,
        line: index + 1,
        column,
      });
    }
    const path = isHeader
      ? section
      : [...section, String(ini.unsafe(line.split('=', 1)[0]!)).replace(/(?<=.)\[\]$/, '')];
    budget.spend((isHeader ? 2 * path.length : 1) + weightOfPath(path), {
      ...file,
      line: index + 1,
    });
    const value = line.slice(column - 1).trimEnd();
    const { length } = isHeader ? value : withoutComment(value);
    found.push({ path, isHeader, line: index + 1, column, keyColumn, length, start });
  }
  return found;
}

function toInput(value: unknown): Input {
  if (isArray(value)) return value.map(toInput);
  return typeof value === 'string' ? value : JSON.stringify(value);
}

// People write `key=` for an empty list.
const split = (text: string): Input[] => (text === '' ? [] : [text]);

function read(written: string, name: string, context: ReadContext = {}): ConfigItem[] {
  const text = normalizeLineEnds(withoutBom(written));
  const file = { source: context.source ?? 'file', name };
  const lines = new Map<string, NpmLine[]>();
  for (const at of findNpmLines(text, file, context)) append(lines, at.path.join('\n'), at);
  const items: ConfigItem[] = [];
  const visit = (table: Dictionary, parents: string[]): void => {
    for (const [key, value] of Object.entries(table)) {
      const path = [...parents, key];
      const all = lines.get(path.join('\n')) ?? [];
      const at = all.at(-1);
      const { length, keyColumn } = at ?? {};
      const origin = at ? { ...file, line: at.line, column: at.column } : file;
      if (isDictionary(value)) {
        // Indexes from 0 are this format's only way to write a list of sections.
        const overrides = Object.hasOwn(value, '0') || undefined;
        items.push({ parents: path, name: OPEN, inputs: [], origin, length, overrides });
        visit(value, path);
        items.push({ parents: path, name: CLOSE, inputs: [], origin });
      } else if (value === null) {
        if (context.takesNull)
          items.push({
            parents,
            name: key,
            inputs: ['null'],
            origin,
            length,
            keyColumn,
            isNull: true,
          });
      } else {
        const inputs = [toInput(value)];
        const hasLineEach = isArray(value) && all.length > 1 && all.length === value.length;
        const locate = hasLineEach
          ? (index: number): ElementPlace | undefined =>
              all[index] && { ...all[index], length: all[index].length!, quoted: true }
          : undefined;
        items.push({ parents, name: key, inputs, origin, length, keyColumn, split, locate });
        if (!context.expands && inputTexts(inputs).some((piece) => VARIABLE.test(piece))) {
          const message =
            'npm would put a variable in place of ${...}, but here it stays text: write the value itself, or the app can set config.expand';
          context.warn?.({ code: 'ambiguous', message, origin });
        }
      }
    }
  };
  let parsed: Dictionary;
  try {
    parsed = ini.parse(text);
  } catch {
    throw configError(
      'syntax',
      `${name} cannot be read as npm's INI: a key and a section share a name`,
    );
  }
  visit(parsed, []);
  return items;
}

/** As ini writes it, unless ini would then read something else. */
function exactly(text: string): string {
  const usual = ini.safe(text);
  return ini.unsafe(usual) === text && printable(usual) === usual
    ? usual
    : printable(JSON.stringify(text));
}

function cannotHold(path: readonly string[], what: string): never {
  throw configError(
    'conversion',
    `${path.join('.')} cannot be written in npm's INI, which has no ${what}`,
  );
}

/** The text of each line's value: one for a scalar, one for each element of a list. */
export function npmValues(path: readonly string[], value: Plain): string[] {
  // ini reads what is in single quotes as JSON.
  if (isPlainArray(value) && value.length === 0) return ["'[]'"];
  return (isPlainArray(value) ? value : [value]).map((element) =>
    isPlainArray(element) || isPlainTable(element) || element === 'null'
      ? cannotHold(path, 'nested values and no text "null"')
      : exactly(scalarText(element)),
  );
}

/** The last key of `path`, as it stands before `value`. */
export function npmKey(path: readonly string[], value: Plain = ''): string {
  const name = path.at(-1)!;
  const key = exactly(isPlainArray(value) && value.length > 0 ? `${name}[]` : name);
  // ini divides a line at its first `=`, whatever the quotes.
  if (!Object.hasOwn(ini.parse(`${key}=`), name)) cannotHold(path, 'way to spell that key');
  return key;
}

export function npmHeader(path: readonly string[]): string {
  const header = `[${exactly(path.map((part) => part.replaceAll('.', '\\.')).join('.'))}]`;
  const table = path.reduce<unknown>(
    (outer, name) => isDictionary(outer) && own(outer, name),
    ini.parse(header),
  );
  return isDictionary(table) ? header : cannotHold(path, 'way to spell that section');
}

function valueLines(path: readonly string[], value: Plain | undefined): string[] {
  const key = npmKey(path, value);
  return (value === undefined ? [''] : npmValues(path, value)).map((text) => `${key}=${text}`);
}

function writeTable(
  lines: Lines,
  table: ConfigTable,
  path: readonly string[],
  outerCommented: boolean,
): void {
  // Any header would use a passive command, so its values can only be shown.
  const commented = outerCommented || !!table.commented || !!table.passive;
  const hasHeader =
    path.length > 0 && (table.entries.length > 0 || table.significant || table.element);
  lines.gap();
  lines.comment(table.comment);
  if (hasHeader) lines.add(npmHeader(path), commented);
  else lines.gap();
  for (const { name, value, comment, commented: isComment, exact } of table.entries) {
    if (exact && typeof value === 'string' && /^(?:true|false|[-+]?\d[\d._e+-]*)$/i.test(value))
      cannotHold([...path, name], 'way to keep such a text from being read as a number or boolean');
    lines.entry(
      valueLines([...path, name], value),
      comment,
      commented || !!isComment || value === undefined,
    );
  }
  const counts = new Map<string, number>();
  for (const inner of table.tables) {
    const index = counts.get(inner.name) ?? 0;
    counts.set(inner.name, index + 1);
    if (inner.command && index > 0) {
      throw configError('conversion', `${inner.name} is used twice, which npm's INI cannot hold`);
    }
    const indexed = inner.element && !inner.command ? [String(index)] : [];
    writeTable(lines, inner, [...path, inner.name, ...indexed], commented);
  }
}

function write(document: ConfigDocument): string {
  const lines = new Lines(';');
  writeTable(lines, document, [], false);
  return lines.toString();
}

/** Marked, so that `optlayer/edit` can bring its editor. */
export interface NpmFormat extends Format {
  readonly isNpm: true;
}

/** Files read and written as npm does its `.npmrc`. */
export function npmIni(): Format {
  const format: NpmFormat = { read, write, isNpm: true };
  return format;
}
