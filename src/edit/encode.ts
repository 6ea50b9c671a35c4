import { inStretches } from '../base/text.js';
import type { Encoding } from '../formats/other-encodings.js';
import { WINDOWS_1252_HIGH } from '../formats/other-encodings.js';

const OUTSIDE_WINDOWS_1252 = new RegExp(`[^\\0-\\x7f\\xa0-\\xff${WINDOWS_1252_HIGH}]`, 'u');

/** Whether an encoding has every character of a text. */
export function canEncode(encoding: Encoding): (text: string) => boolean {
  return (text) => encoding !== 'windows-1252' || !OUTSIDE_WINDOWS_1252.test(text);
}

/** The inverse of `decode`. */
export function encode(text: string, encoding: Encoding): Uint8Array {
  if (encoding === 'utf-8') return Buffer.from(text);
  if (encoding === 'utf-16le') return Buffer.from(text, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
  const toByte = (character: string): string =>
    String.fromCharCode(0x80 + WINDOWS_1252_HIGH.indexOf(character));
  const toBytes = (stretch: string): string => stretch.replace(/[^\0-\xff]/g, toByte);
  return Buffer.from(inStretches(text.replace(/^\ufeff/, 'ï»¿'), toBytes), 'latin1');
}
