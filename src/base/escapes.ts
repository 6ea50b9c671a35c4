import { parse } from '../packages/smol-toml.js';
import { Refusal } from './errors.js';
import { LongText } from './long-text.js';

const ONE_LETTER: Record<string, string> = {
  b: '\b',
  t: '\t',
  n: '\n',
  f: '\f',
  r: '\r',
  '0': '\0',
  '"': '"',
  '\\': '\\',
};
const ESCAPE = /\\(?:(u[\da-fA-F]{4}|U[\da-fA-F]{8}|x[\da-fA-F]{2}|e)|([ \t]*\n[ \t\n]*)|([^]?))/y;
const BAD_ESCAPE = 'has a backslash that starts no escape: double it, or use single quotes';

const BYTES_A_CALL = 4096;

function characterOf(
  [escape, coded, lineEnd, letter = '']: RegExpExecArray,
  quote: string,
): string {
  if (lineEnd !== undefined) return '';
  if (coded !== undefined) {
    try {
      return parse(`v="${escape}"`).v as string;
    } catch {
      throw new Refusal('has an escape that is no Unicode character');
    }
  }
  const character = letter === quote ? quote : ONE_LETTER[letter];
  if (character === undefined) throw new Refusal(BAD_ESCAPE);
  return character;
}

/** Processes TOML's escapes, `\0`, and an escaped `quote`. */
export function unescape(body: string, quote = '"'): string {
  const text = new LongText();
  let from = 0;
  for (let at = body.indexOf('\\'); at >= 0; at = body.indexOf('\\', from)) {
    if (at > from) text.add(body.slice(from, at));
    const letter = body.charAt(at + 1);
    const simple = letter === quote ? undefined : ONE_LETTER[letter];
    ESCAPE.lastIndex = at;
    text.add(simple ?? characterOf(ESCAPE.exec(body)!, quote));
    from = simple ? at + 2 : ESCAPE.lastIndex;
  }
  text.add(body.slice(from));
  return text.toString();
}

export function isBinaryString(text: string): boolean {
  return text.length >= 5 && text.startsWith('B"(') && text.endsWith(')"');
}

/** The bytes of `B"(\x00A)"`. */
export function readBinaryString(text: string): Uint8Array {
  const written = new TextEncoder().encode(text.slice(3, -2));
  let length = 0;
  for (let at = 0; at < written.length; at++) {
    let byte = written[at]!;
    if (byte === 0x5c) {
      const escape = String.fromCharCode(...written.subarray(at + 1, at + 4));
      if (/^x[\da-f]{2}$/i.test(escape)) {
        byte = parseInt(escape.slice(1), 16);
        at += 3;
      }
    }
    written[length++] = byte;
  }
  return written.slice(0, length);
}

export function writeBinaryString(bytes: Uint8Array): string {
  let body = '';
  for (let at = 0; at < bytes.length; at += BYTES_A_CALL) {
    body += String.fromCharCode(...bytes.subarray(at, at + BYTES_A_CALL)).replace(
      /[^\w .+/-]/g,
      (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
    );
  }
  return `B"(${body})"`;
}

export function bytesToText(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw new Refusal('is a binary string that is not UTF-8 text');
  }
}
