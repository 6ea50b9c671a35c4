import { type Dictionary, own, pushAll, put } from '../base/objects.js';
import { describeCount } from '../base/text.js';
import { arrayAt, type Data } from '../data/data.js';
import { unite } from '../data/unite.js';
import { applyChecks } from '../values/elements.js';
import {
  type CollectionType,
  isOpenEnded,
  type TupleType,
  type ValueType,
  widthOfType,
} from '../values/type.js';
import { entriesOf, type Given, mergeEntries } from './entries.js';
import { elementsFrom } from './pairs.js';
import { piecesOf, toElements, toMembers } from './pieces.js';
import { adopt, finishCollection } from './presets.js';
import type { Reading } from './reading.js';
import {
  combine,
  parseContext,
  pick,
  readChecked,
  readJson,
  readScalar,
  scalarValue,
  type Site,
  standing,
  WHOLE,
} from './scalars.js';

/** Gives data the shape of a type. `base` is the default that a map's keys are laid over. */
export function readValue(
  reading: Reading,
  type: ValueType,
  given: Given,
  base?: unknown,
  site = WHOLE,
): unknown {
  if (type.shape === 'scalar' && type.isJson) return readJson(reading, type, given, base);
  if (type.shape === 'scalar') return scalarValue(reading, type, given.at(-1)!, site);
  if (type.shape === 'map')
    return mapValue(reading, type, given, base as Dictionary | undefined, site);
  if (type.shape === 'tuple') return tupleValue(reading, type, given.at(-1)!, site);
  const appends = type === reading.leaf.type && reading.leaf.settings.merge === 'append';
  return listValue(reading, type, appends ? given : given.slice(-1));
}

function tupleValue(reading: Reading, type: TupleType, uses: readonly Data[], site: Site): unknown {
  const before = reading.errors;
  // A format that lists by repeating a key gives one member a line.
  const isMember = (use: Data): boolean =>
    !!use.item.overrides && use.kind === 'scalar' && piecesOf(reading, use).length === 1;
  const width = widthOfType(type);
  const fills = isOpenEnded(type) ? uses.length >= width : uses.length === width;
  if (uses.length > 1 && fills && uses.every(isMember))
    return readPart(reading, type, arrayAt(uses[0]!, [...uses]), site);
  // Several in a row are for `repeat` to choose from, but only divided input can mean that.
  const given = standing(uses).flatMap((use) =>
    use.layer.conventions.divided && !isOpenEnded(type)
      ? toElements(piecesOf(reading, use), type)
      : use,
  );
  const chosen = reading.errors === before && pick(reading, given.length > 0 ? given : uses);
  return chosen ? readPart(reading, type, chosen, site) : undefined;
}

function readTuple(reading: Reading, type: TupleType, data: Data, site: Site): unknown {
  const before = reading.errors;
  const pieces = piecesOf(reading, data);
  const shares = toMembers(pieces, type);
  if (!shares) {
    if (reading.errors > before) return undefined;
    const width = widthOfType(type);
    const wanted = describeCount(width, isOpenEnded(type) ? Infinity : width, 'value');
    return reading.fail('count', data, `takes ${wanted} ${type.name}, not ${pieces.length}`);
  }
  const value = Object.freeze(
    shares.map((share, index) =>
      readPart(reading, type.members[index]!, share, { ...site, member: site.member ?? index }),
    ),
  );
  if (site.member !== undefined || reading.errors > before) return value;
  let culprit = data;
  try {
    const blame = (member: number): void => void (culprit = shares[member]!);
    applyChecks(reading.leaf.checks, type, value, reading.surroundings.cwd, blame, site.index);
    return value;
  } catch (error) {
    return reading.refuse('validation', culprit, error, value);
  }
}

/** One element of a list or member of a tuple. */
function readPart(reading: Reading, type: ValueType, data: Data, site: Site): unknown {
  const inTuple = site.member !== undefined;
  if (type.shape === 'scalar')
    return (inTuple ? readScalar : readChecked)(reading, type, data, site);
  if (type.shape === 'tuple') return readTuple(reading, type, data, site);
  const inner = (part: Data | undefined, index = site.index): unknown =>
    part && readPart(reading, type.element, part, { ...site, index });
  if (type.shape !== 'map')
    return finishCollection(type, elementsFrom(reading, type.element, data).map(inner));
  if (!inTuple) return mapValue(reading, type, [[data]], undefined, site);
  const pairs = [...entriesOf(reading, [data])].map(([key, uses]) => [
    key,
    inner(pick(reading, uses)),
  ]);
  return Object.freeze(Object.fromEntries(pairs));
}

/** The elements that one layer gives a list, after `repeat`. */
function elementsIn(reading: Reading, type: CollectionType, uses: readonly Data[]): Data[] {
  const { leaf } = reading;
  const elements: Data[] = [];
  // Of several tables each is one map, even an empty one or one whose keys look like indexes.
  const areMaps = uses.length > 1 && type.element.shape === 'map';
  for (const use of uses) {
    if (areMaps && use.kind === 'table' && use.declared) elements.push(use);
    else pushAll(elements, elementsFrom(reading, type.element, use));
  }
  const repeat = type === leaf.type ? leaf.settings.repeat : undefined;
  const { max } = leaf.expected;
  if (repeat === 'first') return elements.slice(0, max);
  if (repeat !== 'last' && repeat !== 'reverse') return elements;
  const kept = elements.slice(Math.max(0, elements.length - max));
  return repeat === 'reverse' ? kept.reverse() : kept;
}

/**
 * A long list is mostly one array of plain texts that are all right, and needs no node for each.
 * Gives `undefined` for any other, which is then read element by element.
 */
function parseAll(
  reading: Reading,
  { element }: CollectionType,
  given: Given,
): unknown[] | undefined {
  const { settings, transforms, checks } = reading.leaf;
  const only = given.length === 1 && given[0]!.length === 1 ? given[0]![0]! : undefined;
  const isPlain =
    element.shape === 'scalar' &&
    !element.nullable &&
    element.family !== 'custom' &&
    element.family !== 'schema';
  if (!isPlain || element.fromPair || only?.kind !== 'array' || only.item.bare) return undefined;
  const { failure, translate } = only.item;
  if (settings.repeat || transforms.length + checks.length > 0 || failure || translate)
    return undefined;
  const giveUp = (): never => {
    throw new Error('there is something to tell');
  };
  const context = { ...parseContext(reading, only), warn: giveUp };
  try {
    return only.inputs?.map((text) =>
      typeof text === 'string' ? element.parse(text, context) : giveUp(),
    );
  } catch {
    return undefined;
  }
}

function listValue(reading: Reading, type: CollectionType, given: Given): unknown {
  const { element } = type;
  const { repeat } = reading.leaf.settings;
  const before = reading.errors;
  const parsed = parseAll(reading, type, given);
  const values = parsed ?? [];
  let count = values.length;
  for (const uses of parsed ? [] : given) {
    const elements = elementsIn(reading, type, uses);
    count += elements.length;
    if ((repeat === 'join' || repeat === 'sum') && element.shape === 'scalar' && elements[0])
      values.push(combine(reading, element, elements, repeat));
    else
      for (const data of elements)
        values.push(readPart(reading, element, data, { index: values.length }));
  }
  const collection = finishCollection(type, values);
  if (reading.errors === before)
    checkCount(reading, type, collection instanceof Set ? collection.size : count, given);
  return collection;
}

function checkCount(reading: Reading, type: CollectionType, size: number, given: Given): void {
  const { settings, expected, type: whole } = reading.leaf;
  const { repeat } = settings;
  const max = repeat === 'all' || repeat === 'join' || repeat === 'sum' ? Infinity : expected.max;
  if (type !== whole || (size >= expected.min && size <= max)) return;
  const message = `takes ${describeCount(expected.min, max, 'value')}, not ${size}`;
  reading.fail('count', unite(given.at(-1)!, type.shape === 'map').at(-1)!, message);
}

function mapValue(
  reading: Reading,
  type: CollectionType,
  given: Given,
  base: Dictionary | undefined,
  site: Site,
): unknown {
  const before = reading.errors;
  const result = { ...(adopt(type, base, reading.surroundings) as Dictionary | undefined) };
  for (const [key, layers] of mergeEntries(reading, given, base))
    put(result, key, readValue(reading, type.element, layers, own(base, key), site));
  if (reading.errors === before) checkCount(reading, type, Object.keys(result).length, given);
  return Object.freeze(result);
}
