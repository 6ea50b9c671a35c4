import type { Plain } from '../base/format.js';
import { CLOSE, inputTexts, isMarker } from '../base/item.js';
import { Report } from '../base/report.js';
import type { Layer } from '../base/source.js';
import { convert } from '../convert/convert.js';
import type { Surroundings } from '../convert/paths.js';
import { gather, type Raw } from '../convert/raw.js';
import type { Outcome } from '../resolve/resolved.js';
import { objectItems } from '../sources/object.js';
import type { LeafNode } from '../tree/nodes.js';
import { isPlainArray, sameValue, toPlain } from '../values/plain.js';
import { isSequence, scalarsOf } from '../values/type.js';

const FILE: Layer = { kind: 'config', priority: 0, items: [] };

/** With the `file` that a value is written to, if that is known. */
export interface Destination extends Surroundings {
  readonly file?: string;
}

/** The value that a file holding `plain` would give; `undefined` if it would be refused. */
export function readBack(
  leaf: LeafNode,
  plain: Plain,
  base: unknown,
  surroundings: Destination,
  report = new Report(),
): unknown {
  const items = objectItems({ [leaf.name]: plain }, leaf.path, Infinity).filter(
    (item) => !(isMarker(item) && item.name === CLOSE),
  );
  const { file } = surroundings;
  const origin =
    file === undefined ? { source: 'object', name: leaf.path } : { source: 'file', name: file };
  const mentions = items.map((item) => {
    const keys = isMarker(item) ? item.parents.slice(1) : [...item.parents, item.name].slice(1);
    return {
      item: { ...item, label: leaf.path, origin },
      name: leaf.names[0]!,
      layer: FILE,
      keys,
    };
  });
  return convert(leaf, leaf.path, [{ rank: 0, mentions }], base, surroundings, report).value;
}

/** Whether reading takes more steps than converting, so that it may not undo writing. */
function isRoundabout({ type, transforms, checks, names, settings, expected }: LeafNode): boolean {
  const isOwn = scalarsOf(type).some(
    ({ family }) => family === 'schema' || family === 'custom' || family === 'choice',
  );
  return (
    isOwn ||
    transforms.length + checks.length + expected.min > 0 ||
    expected.max < Infinity ||
    names[0]!.value !== undefined ||
    !!settings.repeat
  );
}

function rawToPlain(raw: Raw): Plain {
  if (raw.kind === 'cell') return raw.input;
  if (raw.kind === 'row') return raw.elements.map(rawToPlain);
  return Object.fromEntries([...raw.entries].map(([key, uses]) => [key, rawToPlain(uses.at(-1)!)]));
}

/** The value as its sources gave it, for one that cannot be written as it came out. */
export function asGiven({ type }: LeafNode, { winners }: Outcome): Plain[] {
  const uses = winners.flatMap(({ mentions }) => gather(mentions));
  if (uses.length === 0) return [];
  if (type.shape === 'scalar')
    return uses.length === 1
      ? uses.map(rawToPlain)
      : [uses.map(rawToPlain), rawToPlain(uses.at(-1)!)];
  const pieces = uses.map((use): Plain[] => {
    try {
      if (use.kind === 'cell' && use.split && typeof use.input === 'string')
        return inputTexts(use.split(use.input));
    } catch {
      // Text that cannot be split is kept whole.
    }
    return use.kind === 'row' ? use.elements.map(rawToPlain) : [rawToPlain(use)];
  });
  const tables = uses.filter(({ kind }) => kind === 'table').map(rawToPlain);
  const merged =
    type.shape === 'map' && tables.length === uses.length
      ? [Object.fromEntries(tables.flatMap(Object.entries))]
      : [];
  return [...merged, pieces.flat(), pieces, rawToPlain(uses.at(-1)!)];
}

export interface Writable {
  readonly plain: Plain | undefined;
  /** It reads back to the same value. */
  readonly faithful: boolean;
}

/** What to write for an option. `given` is the value as the program or a source spelled it. */
export function toWritable(
  leaf: LeafNode,
  outcome: Outcome,
  given: unknown,
  surroundings: Surroundings,
): Writable {
  const { value, base } = outcome;
  if (value === undefined) return { plain: asGiven(leaf, outcome)[0], faithful: true };
  const plain = toPlain(leaf.type, given);
  if (!isRoundabout(leaf)) return { plain, faithful: true };
  // An own name that is negated inverts what is written, and `repeat` may reverse it.
  const undone =
    typeof plain === 'boolean'
      ? [!plain]
      : typeof plain === 'number'
        ? [-plain]
        : isSequence(leaf.type) && isPlainArray(plain)
          ? [plain.toReversed()]
          : [];
  const undoes = leaf.names[0]!.negated || leaf.settings.repeat === 'reverse';
  const candidates = [plain, ...(undoes ? undone : []), ...asGiven(leaf, outcome)];
  const found = candidates.find((candidate) =>
    sameValue(readBack(leaf, candidate, base, surroundings), value),
  );
  return { plain: found ?? plain, faithful: found !== undefined };
}
