'use late';

/** A variable has `_` for whatever is no letter or digit. */
const fold = (name: string): string => name.toLowerCase().replace(/[^a-z\d\u0080-\uffff]/g, '');

/** Gives the name among `exact` that a loose one stands for, or else the loose one itself. */
export function nameJoiner(exact: Iterable<string>): (loose: string) => string {
  const names = new Set(exact);
  const byFold = new Map([...names].reverse().map((name) => [fold(name), name]));
  return (loose) => {
    if (names.has(loose)) return loose;
    if (!byFold.has(fold(loose))) byFold.set(fold(loose), loose);
    return byFold.get(fold(loose))!;
  };
}
