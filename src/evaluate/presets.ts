import { isArray, isDictionary, mapValues } from '../base/objects.js';
import { resolvePath, type Surroundings } from '../host/paths.js';
import { mapScalars } from '../values/plain.js';
import type { ValueType } from '../values/type.js';

/** A frozen copy of plain data; what cannot be frozen is copied, so that parses share nothing. */
export function sealed(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  if (isArray(value)) return Object.freeze(value.map(sealed));
  if (isDictionary(value)) return Object.freeze(mapValues(value, sealed));
  if (value?.constructor === Date) return new Date(value as Date);
  if (value?.constructor === Uint8Array) return (value as Uint8Array).slice();
  return value instanceof URL ? new URL(value.href) : value;
}

export function finishCollection(type: ValueType, collection: object): unknown {
  return Object.freeze(type.shape === 'set' ? new Set(collection as unknown[]) : collection);
}

/** A value that the program gave, such as a default, as one parse's own. */
export function adopt(type: ValueType, value: unknown, surroundings: Surroundings): unknown {
  const isPrimitive =
    type.shape === 'scalar' && type.family !== 'path' && typeof value !== 'object';
  if (isPrimitive || value === undefined) return value;
  return mapScalars(
    type,
    value,
    ({ family }, scalar) => {
      if (family === 'path' && scalar !== null) return resolvePath(scalar as string, surroundings);
      return family === 'custom' ? scalar : sealed(scalar);
    },
    finishCollection,
  );
}
