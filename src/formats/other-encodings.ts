'use late';

import { configError } from '../base/errors.js';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

export interface Decoded {
  /** With the byte-order mark, if there was one. */
  readonly text: string;
  readonly encoding: Encoding;
}

// Bytes 0x80 to 0x9f. Some Node 20 releases decode Windows-1252 as Latin-1, which differs here.
export const WINDOWS_1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const SAMPLE = 1024;
const UNITS_A_CALL = 8192;

/** Config files are mostly ASCII, which in UTF-16 leaves every other byte zero. */
function detectUtf16(bytes: Uint8Array): Encoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, SAMPLE);
  if (!sample.includes(0)) return undefined;
  const zeros = [0, 0];
  sample.forEach((byte, at) => void (byte === 0 && zeros[at % 2]!++));
  const [even = 0, odd = 0] = zeros;
  const enough = Math.max(
    Math.min(2, sample.length / 2),
    sample.length / 16,
    4 * Math.min(even, odd),
  );
  return odd >= enough ? 'utf-16le' : even >= enough ? 'utf-16be' : undefined;
}

function looksBinary({ text, encoding }: Decoded): boolean {
  const sample = text.slice(0, SAMPLE);
  const controls = sample.match(/[\0-\x08\x0e-\x1a\x1c-\x1f]/g)?.length ?? 0;
  if (controls === 0) return false;
  return (
    (encoding !== 'utf-8' && sample.includes('\0')) ||
    (controls > 2 && controls > sample.length / 20)
  );
}

/** Unlike `TextDecoder`, this keeps half a surrogate pair, so an edit can write it back. */
function fromUnits(length: number, unitAt: (index: number) => number): string {
  const parts: string[] = [];
  for (let start = 0; start < length; start += UNITS_A_CALL) {
    const units: number[] = [];
    for (let at = start; at < length && units.length < UNITS_A_CALL; at++) units.push(unitAt(at));
    parts.push(String.fromCharCode(...units));
  }
  return parts.join('');
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

function decodeAny(bytes: Uint8Array, asUtf8: string, name: string): Decoded {
  const utf16 = detectUtf16(bytes);
  if (utf16) {
    if (bytes.length % 2 === 1)
      throw configError('file', `${name} is binary, or UTF-16 text that was cut short`);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const text = fromUnits(bytes.length / 2, (at) => view.getUint16(at * 2, utf16 === 'utf-16le'));
    return { text, encoding: utf16 };
  }
  if (isUtf8(bytes)) return { text: asUtf8, encoding: 'utf-8' };
  const legacy = fromUnits(bytes.length, (at) => {
    const byte = bytes[at]!;
    return byte >= 0x80 && byte <= 0x9f ? WINDOWS_1252_HIGH.charCodeAt(byte - 0x80) : byte;
  });
  return { text: legacy.replace(/^\xef\xbb\xbf/, '\ufeff'), encoding: 'windows-1252' };
}

/** Decodes bytes that, read as UTF-8, gave `asUtf8` with characters that text seldom has. */
export function decodeDoubtful(bytes: Uint8Array, asUtf8: string, name: string): Decoded {
  const decoded = decodeAny(bytes, asUtf8, name);
  if (looksBinary(decoded))
    throw configError('file', `${name} is a binary file, not text in UTF-8 or UTF-16`);
  return decoded;
}
