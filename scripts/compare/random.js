import { createHash } from 'node:crypto';

/** Choices that depend on `seed` alone. */
export function randomFrom(seed) {
  let block = Buffer.from(String(seed));
  let offset = Infinity;
  function fraction() {
    if (offset >= block.length) {
      block = createHash('sha512').update(block).digest();
      offset = 0;
    }
    offset += 2;
    return block.readUInt16BE(offset - 2) / 2 ** 16;
  }

  const between = (min, max) => min + Math.floor(fraction() * (max - min + 1));
  const chance = (odds) => fraction() < odds;
  const pick = (choices) => choices[between(0, choices.length - 1)];
  const shuffled = (elements) =>
    elements
      .map((element) => [fraction(), element])
      .sort(([a], [b]) => a - b)
      .map(([, element]) => element);

  return {
    between,
    chance,
    pick,
    shuffled,
    times: (min, max, make) => Array.from({ length: between(min, max) }, (_, at) => make(at)),
    some: (min, max, choices) => shuffled(choices).slice(0, between(min, max)),
    /** From `{ key: [odds, ...choices] }`, a record that has each key by its odds. */
    settings: (table) =>
      Object.fromEntries(
        Object.entries(table)
          .filter(([, [odds]]) => chance(odds))
          .map(([key, [, ...choices]]) => [key, pick(choices)]),
      ),
  };
}
