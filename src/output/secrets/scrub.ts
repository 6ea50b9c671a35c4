import { MASK } from '../../base/text.js';

/**
 * Masks the `known` secrets, of `shortest` characters or more, wherever a message holds one. They
 * are looked up by how they start, so a message costs no more where there are many.
 */
export function scrubber(
  known: ReadonlySet<string>,
  shortest: number,
): (message: string) => string {
  const lengths = new Map<string, number[]>();
  for (const secret of known) {
    const start = secret.slice(0, shortest);
    const found = lengths.get(start) ?? [];
    if (!found.includes(secret.length)) lengths.set(start, [...found, secret.length]);
  }
  return (message) => {
    if (known.size === 0) return message;
    const pieces: string[] = [];
    let done = 0;
    for (let at = 0; at < message.length; at++) {
      for (const length of lengths.get(message.slice(at, at + shortest)) ?? []) {
        if (at + length > message.length || !known.has(message.slice(at, at + length))) continue;
        if (at >= done) pieces.push(message.slice(done, at), MASK);
        done = Math.max(done, at + length);
      }
    }
    return pieces.join('') + message.slice(done);
  };
}
