'use late';

import { parse, type TomlError } from '../packages/smol-toml.js';
import { dayExists } from '../base/dates.js';
import type { Issue } from '../base/errors.js';
import { type ConfigItem, inputTexts, type Origin } from '../base/item.js';

function impossibleDate(item: ConfigItem): Origin | undefined {
  if (item.split) return dayExists(item.inputs[0] as string) ? undefined : item.origin;
  if (!item.locate) return undefined;
  for (const [index, text] of inputTexts(item.inputs).entries()) {
    const place = dayExists(text) ? undefined : item.locate(index);
    if (place && !place.quoted) return { ...item.origin, line: place.line, column: place.column };
  }
  return undefined;
}

/** Why a text is not valid TOML, as smol-toml judges it; `items` is what the scanner found in it. */
export function findTomlViolation(
  text: string,
  items: readonly ConfigItem[],
  file: Origin,
): Issue | undefined {
  try {
    // Depth has been checked against the app's own limit.
    parse(text, { integersAsBigInt: 'asNeeded', maxDepth: Infinity });
  } catch (error) {
    const { message, line, column } = error as TomlError;
    if (line === undefined) throw error;
    // The rest of its message quotes nearby lines, which may hold secrets.
    const reason = message.split('\n', 1)[0]!.replace('Invalid TOML document', 'not valid TOML');
    return {
      code: 'syntax',
      message: reason,
      origin: { ...file, line, column },
    };
  }
  for (const item of items) {
    const origin = impossibleDate(item);
    if (origin)
      return { code: 'syntax', message: 'not valid TOML: the calendar has no such day', origin };
  }
  return undefined;
}
