import type { Dictionary } from '../base/objects.js';
import { scalarText, type PlainScalar } from './plain.js';
import type { ScalarType, TupleType, ValueType } from './type.js';
import { isActive, type Rule, type RuleContext, type ShowBound } from './validator.js';

/** Visits what a `check` sees: the scalars and tuples inside all lists, sets and maps. */
export function forEachElement(
  type: ValueType,
  value: unknown,
  visit: (element: unknown) => void,
): void {
  if (type.shape === 'scalar' || type.shape === 'tuple') return visit(value);
  const elements =
    type.shape === 'map' ? Object.values(value as Dictionary) : (value as Iterable<unknown>);
  for (const element of elements) forEachElement(type.element, element, visit);
}

/** Writes a validator's bounds in the type's own units. */
export function boundsShownAs(type: ValueType): ShowBound {
  if (type.shape !== 'scalar' || type.family !== 'measure') return String;
  return (bound) =>
    type.accepts(bound) ? scalarText(type.plain(bound) as PlainScalar) : String(bound);
}

export function ruleContext(type: ValueType, cwd: string): RuleContext {
  const readBound = (text: string): number | bigint | undefined => {
    if (type.shape !== 'scalar' || (type.family !== 'measure' && type.family !== 'integer'))
      return undefined;
    try {
      const value = type.parse(text, { resolvePath: String, warn() {} });
      return typeof value === 'number' || typeof value === 'bigint' ? value : undefined;
    } catch {
      // Too large for the type, perhaps, and yet a number that can be clamped.
      return undefined;
    }
  };
  return { cwd, showBound: boundsShownAs(type), readBound };
}

/** Throws when one of `rules` refuses the element; `blame` is told first which member of a tuple. */
export function applyChecks(
  rules: readonly Rule[],
  type: ScalarType | TupleType,
  value: unknown,
  cwd: string,
  blame?: (member: number) => void,
): void {
  for (const rule of rules) {
    if (!isActive(rule)) continue;
    if (type.shape === 'scalar' || (rule.whole && rule.element === undefined)) {
      rule.check(value, ruleContext(type, cwd));
      continue;
    }
    type.members.forEach((member, index) => {
      if (rule.element !== undefined && rule.element !== index) return;
      const part = (value as unknown[])[index];
      try {
        forEachElement(member, part, (element) => rule.check(element, ruleContext(member, cwd)));
      } catch (error) {
        blame?.(index);
        throw error;
      }
    });
  }
}
