/** How an old list becomes a new one with the fewest changes that `Replace.kept` shows. */
export interface Alignment {
  /** For each old element, the index of the new one that takes its place, if any does. */
  readonly heirs: readonly (number | undefined)[];
  /** The other new elements, by the old one that they follow; -1 is the start. */
  readonly added: ReadonlyMap<number, number[]>;
}

export function align(
  oldLength: number,
  newLength: number,
  kept: readonly (number | undefined)[] = [],
): Alignment {
  const heirs = new Array<number | undefined>(oldLength).fill(undefined);
  const added = new Map<number, number[]>();
  let next = 0;
  let waiting: number[] = [];
  const settle = (limit: number): void => {
    const paired = waiting.slice(0, limit - next);
    for (const index of paired) heirs[next++] = index;
    if (waiting.length > paired.length) added.set(next - 1, waiting.slice(paired.length));
    waiting = [];
  };
  for (let index = 0; index < newLength; index++) {
    const old = kept[index];
    if (old === undefined || old < next || old >= oldLength) waiting.push(index);
    else {
      settle(old);
      heirs[old] = index;
      next = old + 1;
    }
  }
  settle(oldLength);
  return { heirs, added };
}
