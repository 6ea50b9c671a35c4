import type { Format } from '../base/format.js';
import { withoutBom } from '../base/text.js';
import type { ScannedFormat } from '../formats/formats.js';
import { findTomlViolation } from '../formats/strict.js';

// The readers take more than TOML and JSON allow, but other programs may read the file too.

const SELECTING = new Set(['section', 'index', 'maxLayers', 'strict']);
const JSON_TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|\/\/.*|\/\*[^]*?\*\/|[{}]/g;

function isToml(text: string): boolean {
  return !findTomlViolation(withoutBom(text), [], { source: 'file', name: '' });
}

function hasUniqueKeys(text: string): boolean {
  const open: Set<string>[] = [];
  for (const [token, key, colon] of text.matchAll(JSON_TOKEN)) {
    if (token === '{') open.push(new Set());
    else if (token === '}') open.pop();
    else if (colon && open.at(-1)?.has(key!)) return false;
    else if (colon) open.at(-1)?.add(key!);
  }
  return true;
}

/** The rule of its format that a file kept, and that its new text breaks. */
export function brokenRule(format: Format, before: string, after: string): string | undefined {
  const { syntax, dialect = {} } = format as Partial<ScannedFormat>;
  const breaks = (keeps: (text: string) => boolean): boolean => !keeps(after) && keeps(before);
  if (before === after) return undefined;
  if (syntax?.family === 'json') return breaks(hasUniqueKeys) ? 'have a key twice' : undefined;
  const isPlain = Object.entries(dialect).every(([name, value]) => !value || SELECTING.has(name));
  return syntax?.family === 'toml' && isPlain && breaks(isToml) ? 'not be valid TOML' : undefined;
}
