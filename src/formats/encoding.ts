import { type Decoded, decodeDoubtful } from './other-encodings.js';

/** Control characters, as in UTF-16 or a binary file, and the mark of bytes that are not UTF-8. */
const DOUBTFUL = /[\0-\x08\x0e-\x1f\ufffd]/;

export function decode(bytes: Uint8Array, name: string): Decoded {
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  return DOUBTFUL.test(text) ? decodeDoubtful(bytes, text, name) : { text, encoding: 'utf-8' };
}
