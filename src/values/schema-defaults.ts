'use late';

// A Standard Schema does not declare its defaults. They show only in what it makes of other input.
import { isThenable } from '../base/objects.js';
import { dataToPlain, showPlain } from './plain.js';
import type { StandardResult, StandardSchema } from './type.js';

/** For input that no user gave, so a schema that throws or answers later has just refused it. */
export function probe(schema: StandardSchema, input: unknown): StandardResult<unknown> {
  try {
    const result = schema['~standard'].validate(input);
    if (!isThenable(result)) return result;
    result.then(undefined, () => {});
    return { issues: [] };
  } catch {
    return { issues: [] };
  }
}

function outputFor(schema: StandardSchema, input: unknown): unknown {
  const result = probe(schema, input);
  return result.issues ? undefined : result.value;
}

/** What it gives for a missing value, unless it has merely made text, a number or false of `undefined`. */
export function schemaDefault(schema: StandardSchema): unknown {
  const value = outputFor(schema, undefined);
  if (value === undefined || value === null) return undefined;
  if (value === false) return outputFor(schema, {}) === true ? undefined : value;
  const isCoerced =
    value instanceof Date
      ? Number.isNaN(value.getTime())
      : /\b(?:undefined|nan)\b/i.test(showPlain(dataToPlain(value)));
  return isCoerced ? undefined : value;
}
