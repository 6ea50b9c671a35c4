'use late';

import { duration, size } from './scalars.js';
import { type ScalarType, scalarsOf, type ValueType } from './type.js';
import { isDurationUnit, isSizeUnit } from './units.js';

export type Unit =
  | ('ns' | 'us' | 'ms' | 's' | 'm' | 'min' | 'h' | 'd' | 'w')
  | ('B' | 'kB' | `${'K' | 'M' | 'G' | 'T' | 'P'}${'B' | 'iB'}`);

function measuresIn({ parse }: ScalarType, unit: string): boolean {
  return parse === duration.parse ? isDurationUnit(unit) : parse === size.parse && isSizeUnit(unit);
}

/** Whether `type` holds a duration or a size that `unit` is a unit of. */
export function isUnitOf(type: ValueType, unit: string): boolean {
  return scalarsOf(type).some((scalar) => measuresIn(scalar, unit));
}

/** `type` with bare numbers read in `unit` wherever it is used, and none written in another. */
export function withUnit(type: ValueType, unit: string): ValueType {
  if (type.shape === 'tuple')
    return { ...type, members: type.members.map((member) => withUnit(member, unit)) };
  if (type.shape !== 'scalar') return { ...type, element: withUnit(type.element, unit) };
  if (!measuresIn(type, unit)) return type;
  return {
    ...type,
    unit,
    parse: (text, context) =>
      type.parse(text, {
        unit,
        binaryUnits: context.binaryUnits,
        resolvePath: String,
        warn: (message, detail) => context.warn(message, detail),
      }),
    plain(value) {
      const plain = type.plain(value);
      return typeof plain === 'number' && plain !== 0 ? `${plain}B` : plain;
    },
  };
}
