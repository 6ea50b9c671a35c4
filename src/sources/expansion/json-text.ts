import { JSON_SCALAR } from '../../formats/scanner/nodes.js';
import type { Part } from './references.js';

/** If the parts are a JSON array or object, that text with each variable as one value or within one. */
export function joinAsJson(parts: readonly Part[], values: readonly string[]): string | undefined {
  if (typeof parts[0] !== 'string' || !/^\s*[[{]/.test(parts[0])) return undefined;
  let isInString = false;
  const pieces = values.map((value, index) => {
    if (typeof parts[index] === 'string') {
      for (const [mark] of value.matchAll(/\\.|"/g)) if (mark === '"') isInString = !isInString;
      return value;
    }
    if (isInString) return JSON.stringify(value).slice(1, -1);
    return JSON_SCALAR.test(value) ? value : JSON.stringify(value);
  });
  const text = pieces.join('');
  try {
    JSON.parse(text);
    return text;
  } catch {
    return undefined;
  }
}
