import type { Assignment } from '../data/binding.js';
import { valueOf } from '../data/build.js';
import { type Data, hasLooseKey } from '../data/data.js';
import { unite } from '../data/unite.js';
import type { Stack } from '../merge/options.js';
import { type LeafNode, NONE } from '../tree/nodes.js';
import { isFlag } from '../tree/query.js';
import { plainToInput, toPlain } from '../values/plain.js';
import { hasKeys, isSequence } from '../values/type.js';
import { readValue } from './collections.js';
import { doubtIndexes, doubtUse } from './doubts.js';
import { flagData } from './flags.js';
import { adopt } from './presets.js';
import type { Reading } from './reading.js';
import type { Outcome } from './resolved.js';

/** Whether lower layers are part of the value, instead of being overridden. */
export function mergesLayers({ type, settings }: LeafNode): boolean {
  if (settings.merge === 'replace') return false;
  return hasKeys(type) || (settings.merge === 'append' && isSequence(type));
}

const ODD = /[\s"';\xab\u2018-\u201e]|^[~.]*\/.*:|,[\w.-]+=/;
const isOdd = (text: unknown): boolean => typeof text !== 'string' || ODD.test(text);

/** A quick test that nearly all sound input fails. */
function mayBeDoubted(leaf: LeafNode, data: Data): boolean {
  const { verbatim, inputs } = data.item;
  if (leaf.type.shape === 'scalar') return !!verbatim && inputs.some(isOdd);
  return mayBeMisdivided(leaf, data);
}

function mayBeMisdivided({ type, settings }: LeafNode, { kind, item, layer }: Data): boolean {
  const { verbatim, split, inputs } = item;
  if (verbatim && (!split || kind === 'table')) return true;
  const mayBeCut = split && (settings.delimiter ?? /\d,0|[[{<>;]|!=/.test(inputs[0] as string));
  if (item.text || item.expanded || item.listWarning || mayBeCut) return true;
  return (verbatim || type.shape === 'map' || !layer.conventions.stored) && inputs.some(isOdd);
}

function takesImplicit({ data, name }: Assignment): boolean {
  return name.leaf.settings.implicit !== undefined && !!data.item.bare && name.value === undefined;
}

function implicitData({ data: { item, layer }, name: { leaf } }: Assignment): Data {
  const { implicit } = leaf.settings;
  const input =
    typeof implicit === 'string' ? implicit : plainToInput(toPlain(leaf.type, implicit));
  return valueOf({ ...item, bare: false, inputs: [input] }, layer);
}

/** Each time that one layer gave an option, with the value that its name there stands for. */
export function usesIn(reading: Reading, assignments: readonly Assignment[]): readonly Data[] {
  const { leaf } = reading;
  const parts: Data[] = [];
  for (const given of assignments) {
    const data = takesImplicit(given) ? implicitData(given) : given.data;
    if (!isFlag(leaf)) parts.push(data);
    else parts.push(...flagData(reading, { data, name: given.name }));
  }
  return unite(parts, leaf.type.shape === 'scalar');
}

/** The default that a value is laid over. */
export function baseUnder(reading: Reading, stack: Stack, base: unknown): unknown {
  if (reading.leaf.settings.merge !== 'replace') return base;
  if (reading.leaf.type.shape === 'map') keepSpellings(reading, stack, base);
  return undefined;
}

/** A map that replaces its default and the lower layers still spells its keys as they do. */
function keepSpellings(reading: Reading, stack: Stack, base: unknown): void {
  const tables = stack.flat().flatMap(({ data }) => (data.kind === 'table' ? data.members : []));
  const keys = tables.filter((member) => !hasLooseKey(member)).map(({ key }) => key);
  reading.spellings = [...Object.keys(base ?? {}), ...keys];
}

/** Converts and checks what the winning layers say, and no others. `base` is the default. */
export function evaluateOption(reading: Reading, stack: Stack, base: unknown): Outcome {
  const { leaf, surroundings } = reading;
  const { type, settings } = leaf;
  const winners: (readonly Assignment[])[] = [];
  const given: (readonly Data[])[] = [];
  for (let index = stack.length - 1; index >= 0; index--) {
    const assignments = stack[index]!;
    const last = assignments[assignments.length - 1]!;
    const { failure, refused } = last.data.item;
    if (failure && last.data.kind === 'scalar')
      reading.fail(failure.code, last.data, failure.message);
    // An implicit value that the program gave as a value needs no reading.
    const isTyped = typeof settings.implicit !== 'string' && type.shape === 'scalar';
    if (isTyped && assignments.length === 1 && takesImplicit(last))
      return {
        value: adopt(type, settings.implicit, surroundings),
        stack,
        winners: [assignments],
        base,
      };
    const uses = refused || reading.errors > 0 ? undefined : usesIn(reading, assignments);
    if (!uses || reading.errors > 0)
      return { value: undefined, stack, winners: [assignments], base };
    if (uses.length === 0) continue;
    winners.push(assignments);
    given.push(uses);
    if (!mergesLayers(leaf)) break;
  }
  if (given.length > 1) for (const found of [winners, given]) found.reverse();
  if (given.length === 0)
    return { value: adopt(type, base, surroundings), stack, winners: NONE, base };
  const value = readValue(reading, type, given, baseUnder(reading, stack, base));
  if (reading.errors === 0)
    for (const uses of given)
      for (const use of uses) if (mayBeDoubted(leaf, use)) doubtUse(reading, use);
  const table = isSequence(type) && given[0]!.find(({ kind }) => kind === 'table');
  if (table) doubtIndexes(reading, table, given[0]!, stack.length > 1 ? true : base);
  // Mostly all layers win, and one array serves for both.
  const kept = winners.length === stack.length ? stack : winners;
  return {
    value: reading.errors > 0 ? undefined : value,
    stack,
    winners: kept,
    base,
    isDerived: false,
  };
}
