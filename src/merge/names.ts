'use late';

/** A variable has `_` for whatever is no letter or digit. */
const asVariable = (name: string): string =>
  name.toLowerCase().replace(/[^a-z\d\u0080-\uffff]/g, '_');

/** `costCentre` is `COST_CENTRE`, but `10.1.11` is not `10_11_1`. */
const squashed = (name: string): string =>
  asVariable(name)
    .replace(/(?<=\d)_+(?=\d)/g, '.')
    .replaceAll('_', '');

/** Gives the name among `exact` that a loose one stands for, or else the loose one itself. */
export function nameJoiner(exact: Iterable<string>): (loose: string) => string {
  const names = new Set(exact);
  const [byWords, byLetters] = [asVariable, squashed].map(
    (fold) => new Map([...names].reverse().map((name) => [fold(name), name])),
  );
  return (loose) => {
    // A variable is in capitals, so of `HTTP_PROXY` and `http_proxy` it is the first.
    const spelled = [loose.toUpperCase(), loose].find((name) => names.has(name));
    if (spelled !== undefined) return spelled;
    const words = asVariable(loose);
    if (!byWords!.has(words)) byWords!.set(words, byLetters!.get(squashed(loose)) ?? loose);
    return byWords!.get(words)!;
  };
}
