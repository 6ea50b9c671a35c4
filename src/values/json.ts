import type { Plain } from '../base/document.js';
import { isArray, isDictionary, mapValues } from '../base/objects.js';
import { plainNull } from './null.js';
import type { ScalarType } from './type.js';

/** Free-form data. */
export type JsonValue =
  string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };

function isJson(value: unknown): boolean {
  if (isArray(value)) return value.every(isJson);
  if (isDictionary(value)) return Object.values(value).every(isJson);
  return value === null || ['string', 'number', 'boolean'].includes(typeof value);
}

function plain(value: unknown): Plain {
  if (isArray(value)) return value.map(plain);
  return isDictionary(value) ? mapValues(value, plain) : ((value ?? plainNull(true)) as Plain);
}

/** To all but the evaluator it is a schema that takes anything. */
export const json: ScalarType = {
  shape: 'scalar',
  name: 'json',
  family: 'schema',
  isJson: true,
  schema: { '~standard': { validate: (value) => ({ value }) } },
  parse: (text) => text,
  accepts: isJson,
  plain,
};
