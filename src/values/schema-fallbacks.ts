// A schema with a fallback, such as zod's `.catch(4)`, does not object to "9" where it wants 9.
import type { Dictionary } from '../base/objects.js';
import { sameValue } from './plain.js';
import { probe } from './schema-defaults.js';
import type { StandardIssue, StandardResult, StandardSchema } from './type.js';

/** One text of the input: the keys that lead to it, and its readings, the offered one first. */
export interface Text {
  readonly keys: readonly string[];
  readonly readings: readonly unknown[];
}

type Instead = ReadonlyMap<Text, unknown>;

const NONSENSE = Symbol('nonsense');

export function keysOf({ path = [] }: StandardIssue): string[] {
  return path.map((step) => String(typeof step === 'object' ? step.key : step));
}

function valueAt(output: unknown, { keys }: Text): unknown {
  return keys.reduce((part, key) => (part as Dictionary | undefined)?.[key], output);
}

/** The texts in whose place nonsense gives the same output. */
function ignoredAmong(
  suspects: readonly Text[],
  output: unknown,
  attempt: (instead: Instead) => StandardResult<unknown>,
): Text[] {
  const withNonsense = (texts: readonly Text[]): StandardResult<unknown> =>
    attempt(new Map(texts.map((text) => [text, NONSENSE])));
  let texts = suspects;
  let result = withNonsense(texts);
  if (result.issues) {
    const refused = new Set(result.issues.map((issue) => keysOf(issue).join('.')));
    texts = texts.filter(({ keys }) => !refused.has(keys.join('.')));
    if (texts.length > 0) result = withNonsense(texts);
  }
  if (result.issues) return [];
  const { value } = result;
  return texts.filter((text) => sameValue(valueAt(value, text), valueAt(output, text)));
}

/**
 * `output`, unless the schema ignored a text and heeds another reading of it. All texts are tried
 * together, so the cost is a few runs of the schema. `inputWith` builds its input.
 */
export function pastFallbacks(
  schema: StandardSchema,
  output: unknown,
  texts: readonly Text[],
  inputWith: (instead: Instead) => unknown,
): unknown {
  const attempt = (instead: Instead): StandardResult<unknown> => probe(schema, inputWith(instead));
  const suspects = texts.filter(
    (text) => !text.readings.some((reading) => sameValue(reading, valueAt(output, text))),
  );
  let ignored = suspects.length > 0 ? ignoredAmong(suspects, output, attempt) : [];
  const heeded = new Map<Text, unknown>();
  for (let next = 1; ; next++) {
    ignored = ignored.filter((text) => !heeded.has(text) && next < text.readings.length);
    if (ignored.length === 0) break;
    const tried = ignored.map((text) => [text, text.readings[next]] as const);
    const result = attempt(new Map([...heeded, ...tried]));
    if (result.issues) continue;
    for (const [text, reading] of tried)
      if (!sameValue(valueAt(result.value, text), valueAt(output, text))) heeded.set(text, reading);
  }
  const result = heeded.size > 0 ? attempt(heeded) : undefined;
  return !result || result.issues ? output : result.value;
}
