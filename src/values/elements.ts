import type { Dictionary } from '../base/objects.js';
import { scalarText, type PlainScalar } from './plain.js';
import type { ScalarType, TupleType, ValueType } from './type.js';
import { appliesAt, type Rule, type RuleContext, type ShowBound } from './validator.js';

/**
 * Visits what a `check` sees: the scalars and tuples inside all lists, sets and maps, each with its
 * index in the nearest list or set around it.
 */
export function forEachElement(
  type: ValueType,
  value: unknown,
  visit: (element: unknown, index: number | undefined) => void,
  index?: number,
): void {
  if (value === null && type.shape === 'scalar' && type.nullable) return;
  if (type.shape === 'scalar' || type.shape === 'tuple') return visit(value, index);
  const isMap = type.shape === 'map';
  let next = 0;
  for (const element of isMap ? Object.values(value as Dictionary) : (value as Iterable<unknown>))
    forEachElement(type.element, element, visit, isMap ? index : next++);
}

/** Writes a validator's bounds in the type's own units. */
export function boundsShownAs(type: ValueType): ShowBound {
  if (type.shape !== 'scalar' || type.family !== 'measure') return String;
  return (bound) =>
    type.accepts(bound) ? scalarText(type.plain(bound) as PlainScalar) : String(bound);
}

export function ruleContext(
  type: ValueType,
  cwd: string,
  index?: number,
  binaryUnits?: boolean,
): RuleContext {
  const readBound = (text: string): number | bigint | undefined => {
    if (type.shape !== 'scalar' || (type.family !== 'measure' && type.family !== 'integer'))
      return undefined;
    try {
      const value = type.parse(text, { resolvePath: String, warn() {}, binaryUnits });
      return typeof value === 'number' || typeof value === 'bigint' ? value : undefined;
    } catch {
      // Too large for the type, perhaps, and yet a number that can be clamped.
      return undefined;
    }
  };
  return { cwd, index, showBound: boundsShownAs(type), readBound };
}

/**
 * Throws when one of `rules` refuses the element; `blame` is told first which member of a tuple.
 * `index` is the element's in the nearest list or set around it.
 */
export function applyChecks(
  rules: readonly Rule[],
  type: ScalarType | TupleType,
  value: unknown,
  cwd: string,
  blame?: (member: number) => void,
  index?: number,
): void {
  if (value === null && type.shape === 'scalar' && type.nullable) return;
  for (const rule of rules) {
    if (type.shape === 'scalar' || (rule.whole && rule.element === undefined)) {
      if (appliesAt(rule, index)) rule.check(value, ruleContext(type, cwd, index));
      continue;
    }
    type.members.forEach((member, place) => {
      if (rule.element !== undefined && rule.element !== place) return;
      const check = (element: unknown, at: number | undefined): void => {
        if (appliesAt(rule, at)) rule.check(element, ruleContext(member, cwd, at));
      };
      try {
        forEachElement(member, (value as unknown[])[place], check, index);
      } catch (error) {
        blame?.(place);
        throw error;
      }
    });
  }
}
