import * as ini from 'ini';
import { configError } from '../base/errors.js';
import {
  type ConfigDocument,
  type ConfigTable,
  DEFAULT_LIMITS,
  type Format,
  type Plain,
  type ReadContext,
} from '../base/format.js';
import { CLOSE, type ConfigItem, type Input, OPEN, type Origin } from '../base/item.js';
import { type Dictionary, isArray, isDictionary } from '../base/objects.js';
import { normalizeLineEnds, printable, withoutBom } from '../base/text.js';
import { isPlainArray, isPlainTable, scalarText } from '../values/plain.js';
import { Lines } from './write.js';

type Position = Pick<ConfigItem, 'length' | 'keyColumn'> & { line: number; column: number };

function positionKey(path: readonly string[]): string {
  return path.join('.');
}

/** ini keeps no positions, so each line is asked for the one key that it sets. */
function findPositions(text: string, file: Origin, context: ReadContext): Map<string, Position> {
  const positions = new Map<string, Position>();
  const { depth } = context.limits ?? DEFAULT_LIMITS;
  let section: string[] = [];
  for (const [index, line] of text.split('\n').entries()) {
    if (/^\s*(?:[;#]|$)/.test(line)) continue;
    const header = /^\[([^\]]*)\]\s*$/.exec(line)?.[1];
    const keyColumn = line.search(/\S/) + 1;
    const column =
      header === undefined && line.includes('=')
        ? /^[^=]*=\s*/.exec(line)![0].length + 1
        : keyColumn;
    const position = {
      line: index + 1,
      column,
      keyColumn,
      length: line.trimEnd().length - column + 1,
    };
    if (header !== undefined)
      section = ini
        .unsafe(header)
        .split(/(?<!\\)\./)
        .map((part) => part.replaceAll('\\.', '.'));
    if (section.length > depth) {
      throw configError('limit', `nested more than ${depth} levels deep`, {
        ...file,
        line: index + 1,
        column,
      });
    }
    const key =
      header === undefined
        ? [String(ini.unsafe(line.split('=', 1)[0]!)).replace(/(?<=.)\[\]$/, '')]
        : [];
    positions.set(positionKey([...section, ...key]), position);
  }
  return positions;
}

function toInput(value: unknown): Input {
  if (isArray(value)) return value.map(toInput);
  return typeof value === 'string' ? value : JSON.stringify(value);
}

// npm has no way to write an empty list, so `key=` stands for one.
const split = (text: string): Input[] => (text === '' ? [] : [text]);

function read(written: string, name: string, context: ReadContext = {}): ConfigItem[] {
  const text = normalizeLineEnds(withoutBom(written));
  const file = { source: context.source ?? 'file', name };
  const positions = findPositions(text, file, context);
  const items: ConfigItem[] = [];
  const visit = (table: Dictionary, parents: string[]): void => {
    for (const [key, value] of Object.entries(table)) {
      const path = [...parents, key];
      const { length, keyColumn, ...place } = positions.get(positionKey(path)) ?? {};
      const origin = { ...file, ...place };
      if (isDictionary(value)) {
        items.push({ parents: path, name: OPEN, inputs: [], origin, length });
        visit(value, path);
        items.push({ parents: path, name: CLOSE, inputs: [], origin });
      } else if (value !== null) {
        items.push({
          parents,
          name: key,
          inputs: [toInput(value)],
          origin,
          length,
          keyColumn,
          split,
        });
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

function valueLines(key: string, value: Plain | undefined): string[] {
  if (value === undefined || (isPlainArray(value) && value.length === 0))
    return [`${exactly(key)}=`];
  return (isPlainArray(value) ? value : [value]).map((element) => {
    if (isPlainArray(element) || isPlainTable(element) || element === 'null') {
      throw configError(
        'conversion',
        `${key} cannot be written in npm's INI, which has no nested values and no text "null"`,
      );
    }
    return `${exactly(isPlainArray(value) ? `${key}[]` : key)}=${exactly(scalarText(element))}`;
  });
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
  if (hasHeader)
    lines.add(`[${exactly(path.map((part) => part.replaceAll('.', '\\.')).join('.'))}]`, commented);
  else lines.gap();
  for (const { name, value, comment, commented: isComment } of table.entries) {
    lines.entry(valueLines(name, value), comment, commented || !!isComment || value === undefined);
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

/** Files read and written as npm does its `.npmrc`. */
export function npmIni(): Format {
  return { read, write };
}
