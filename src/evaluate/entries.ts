'use late';

import { append, type Dictionary } from '../base/objects.js';
import { type Data, hasLooseKey, isNull, isText, scalarAt, type Table } from '../data/data.js';
import { unite } from '../data/unite.js';
import { nameJoiner } from '../merge/names.js';
import { holdsNull } from '../values/type.js';
import { asPair, piecesOf } from './pieces.js';
import type { Reading } from './reading.js';

/** Each time that each layer which counts gave a value, lowest layer first. */
export type Given = readonly (readonly Data[])[];

const splitAtCommas = (text: string): string[] => (text === '' ? [] : text.split(','));
const splitAndTrim = (text: string): string[] => splitAtCommas(text).map((piece) => piece.trim());

/** A list of names and values, as Kubernetes writes variables. */
function doubtRecord(reading: Reading, table: Table): void {
  const keys = table.members.map(({ key }) => key).sort();
  if (/^(?:key|name),value$/.test(keys.join()))
    reading.warn(
      table,
      `is read as the two keys ${keys.join(' and ')}: write a table, with each name as a key`,
    );
}

function doubtKey(reading: Reading, member: Data): void {
  const [slip] = /^export(?= \w+$)|(?<= )[+?:]$/.exec(member.key) ?? [];
  if (slip && member.layer.conventions.stored && member.item.keyColumn)
    reading.warn(
      member,
      `has ${slip} in its key: write key = value, or quote the value if that key is meant`,
    );
}

/** One layer's keys for a map, from tables and from `key=value` texts, each with its uses. */
export function entriesOf(reading: Reading, uses: readonly Data[]): Map<string, readonly Data[]> {
  const entries = new Map<string, Data[]>();
  const keepsNull = holdsNull(reading.leaf.type);
  for (const use of uses) {
    for (const piece of use.kind === 'table' ? [use] : piecesOf(reading, use).map(asPair)) {
      const equals = isText(piece) ? piece.input.indexOf('=') : -1;
      if (piece.kind === 'table') {
        if (piece !== use) doubtRecord(reading, piece);
        for (const member of piece.members) {
          if (keepsNull || !isNull(member)) append(entries, member.key, member);
          if (member.item.split && member.key.includes(' ')) doubtKey(reading, member);
        }
      } else if (isText(piece) && equals > 0) {
        reading.report.budget.spend(1, piece.item.origin);
        const split =
          piece.item.split && piece.layer.conventions.stored ? splitAndTrim : splitAtCommas;
        const value = scalarAt(piece, piece.input.slice(equals + 1), piece.index, split);
        if (piece.input[equals - 1] === ' ')
          reading.warn(
            piece,
            'has a blank before its =, which is read as part of the key: write key=value, or a table if the blank is meant',
          );
        append(entries, piece.input.slice(0, equals), value);
      } else reading.fail('conversion', piece, 'expected key=value, or a table of keys');
    }
  }
  const united: Map<string, readonly Data[]> = entries;
  for (const [key, parts] of entries) if (parts.length > 1) united.set(key, unite(parts));
  return united;
}

/** For each key of a map, what the layers give for it. `base` is the default. */
export function mergeEntries(
  reading: Reading,
  given: Given,
  base: Dictionary = {},
): Map<string, Given> {
  const layers = given.map((uses) => entriesOf(reading, uses));
  const isLoose = ([key, [first]]: [string, readonly Data[]]): boolean =>
    first!.key === key && hasLooseKey(first!);
  const exactKeys = (): string[] =>
    layers.flatMap((entries) =>
      [...entries].filter((entry) => !isLoose(entry)).map(([key]) => key),
    );
  let join: ((key: string) => string) | undefined;
  let stems: Set<string> | undefined;
  const merged = new Map<string, (readonly Data[])[]>();
  for (const entries of layers) {
    for (const entry of entries) {
      if (isLoose(entry))
        join ??= nameJoiner([...Object.keys(base), ...exactKeys(), ...(reading.spellings ?? [])]);
      append(merged, isLoose(entry) ? join!(entry[0]) : entry[0], entry[1]);
    }
  }
  for (const [key, said] of merged) {
    const [first] = said[0]!;
    if (first!.kind !== 'table' || first!.declared || !first!.layer.conventions.divided) continue;
    stems ??= new Set(
      [...Object.keys(base), ...merged.keys()].flatMap((name) => /^[^.]*(?=\.)/.exec(name) ?? []),
    );
    if (stems.has(key) && !Object.hasOwn(base, key))
      reading.warn(
        first!,
        'is divided at each dot, though another key has a dot there: put quotes around a key with dots, inside the flag',
      );
  }
  return merged;
}
