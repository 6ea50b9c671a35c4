import type { Dictionary } from '../base/objects.js';
import { activeRules, partsOf } from '../output/facts.js';
import type { Bounds, LeafNode } from '../tree/nodes.js';
import { sameValue } from '../values/plain.js';
import { type CollectionType, isSequence, type ValueType } from '../values/type.js';
import { appliesAt, type Rule } from '../values/validator.js';
import { allOf, type Schema } from './conditions.js';
import { scalarSchema, TEXT } from './scalar-schema.js';

/** Later elements of a list get no schema of their own. */
const MAX_INDEX = 99;

/** Where in an option's value: at which member of a tuple, and which index of the nearest list. */
interface SchemaSite {
  /** Under `config.expand`, text with a variable may stand for any single value. */
  readonly expands?: boolean | undefined;
  readonly member?: number | undefined;
  readonly index?: number | undefined;
}

export function countsOf({ min, max }: Bounds, what = 'Items'): Dictionary {
  return {
    ...(min > 0 && { [`min${what}`]: min }),
    ...(max < Infinity && { [`max${what}`]: max }),
  };
}

/** Repeated elements count once, so an array is refused only where it is sure to be wrong. */
function distinctCounts({ min, max }: Bounds): Schema {
  return allOf([
    min === 0 || { minItems: min },
    min < 2 || { anyOf: [{ uniqueItems: true }, { minItems: min + 1 }] },
    max === Infinity || { not: { uniqueItems: true, minItems: max + 1 } },
  ]);
}

function orReference(schema: Schema): Schema {
  const takesAnyText = schema === true || sameValue(schema, TEXT);
  return takesAnyText ? schema : { anyOf: [schema, { type: 'string', pattern: '\\$\\{' }] };
}

function isCombined({ settings: { repeat } }: LeafNode): boolean {
  return repeat === 'join' || repeat === 'sum';
}

/** How many elements one file may give, where the default or other layers add theirs. */
function countsIn(leaf: LeafNode, { shape }: CollectionType): Schema {
  const { expected, settings } = leaf;
  const { repeat = 'error', merge } = settings;
  if (shape === 'map') {
    const min = expected.min - Object.keys(settings.default ?? {}).length;
    const max = repeat === 'all' || isCombined(leaf) ? Infinity : expected.max;
    return countsOf({ min, max }, 'Properties');
  }
  const min = merge === 'append' || isCombined(leaf) ? 0 : expected.min;
  const bounds = { min, max: repeat === 'error' ? expected.max : Infinity };
  return shape === 'set' ? distinctCounts(bounds) : countsOf(bounds);
}

function elementsSchema(leaf: LeafNode, { element }: CollectionType, site: SchemaSite): Dictionary {
  const { repeat = 'error', merge } = leaf.settings;
  const keepsPlaces = merge !== 'append' && ['error', 'first', 'all'].includes(repeat);
  const indexes = activeRules(leaf)
    .flatMap(partsOf)
    .map(({ index = -1 }) => (index > MAX_INDEX ? -1 : index));
  const length = keepsPlaces && !isSequence(element) ? Math.max(-1, ...indexes) + 1 : 0;
  const at = (index?: number): Schema => valueSchema(leaf, element, { ...site, index });
  if (length === 0) return { items: at() };
  return { items: Array.from({ length }, (_, index) => at(index)), additionalItems: at() };
}

export function valueSchema(
  leaf: LeafNode,
  type: ValueType = leaf.type,
  site: SchemaSite = {},
): Schema {
  const { member, index } = site;
  if (type.shape === 'scalar') {
    if (leaf.names[0]!.negated) return true;
    const applies = (rule: Rule): boolean =>
      appliesAt(rule, index) && (member === undefined || (rule.element ?? member) === member);
    const transforms = leaf.transforms.filter(applies);
    // A check sees the sum, or the whole tuple, and not this part of it.
    const seesIt = ({ whole, element }: Rule): boolean =>
      member === undefined ? type === leaf.type || !isCombined(leaf) : !whole || element === member;
    const checks = leaf.checks.filter((rule) => applies(rule) && seesIt(rule));
    const typed = scalarSchema(type, { transforms, checks, index, secret: leaf.secret });
    const schema = site.expands ? orReference(typed) : typed;
    // TOML says null with an empty table.
    return type.nullable
      ? { anyOf: [schema, { type: ['null', 'object'], maxProperties: 0 }] }
      : schema;
  }
  if (type.shape === 'tuple') {
    const items = type.members.map((part, place) =>
      valueSchema(leaf, part, { ...site, member: member ?? place }),
    );
    return { type: 'array', items, minItems: items.length, maxItems: items.length };
  }
  const body =
    type.shape === 'map'
      ? { type: 'object', additionalProperties: valueSchema(leaf, type.element, site) }
      : { type: 'array', ...elementsSchema(leaf, type, site) };
  return allOf([body, type !== leaf.type || countsIn(leaf, type)]);
}
