import { Budget } from '../base/budget.js';
import type { Plain } from '../base/document.js';
import { inputTexts } from '../base/item.js';
import { type Data, elementsOf, isText } from '../data/data.js';
import { byKey, unite } from '../data/unite.js';
import { type Trace, traceOf } from '../evaluate/lookup.js';
import { Reading } from '../evaluate/reading.js';
import type { Outcome } from '../evaluate/resolved.js';
import { layerOf, tryLayer } from '../evaluate/trial.js';
import type { Surroundings } from '../host/paths.js';
import { Report } from '../report/report.js';
import { objectItems } from '../sources/object.js';
import type { LeafNode } from '../tree/nodes.js';
import { nullKind } from '../values/null.js';
import { isPlainArray, isPlainTable, sameValue, toPlain } from '../values/plain.js';
import { hasKeys, isSequence, scalarsOf, type ValueType } from '../values/type.js';

/** With the `file` that a value is written to, if that is known. */
export interface Destination extends Surroundings {
  readonly file?: string;
  readonly binaryUnits?: boolean | undefined;
  /** How many entries one value may have, as it is read back beside the settings. */
  readonly room?: number;
}

/** The value that a file holding `plain` would give; `undefined` if it would be refused. */
export function readBack(
  leaf: LeafNode,
  plain: Plain,
  base: unknown,
  surroundings: Destination,
  report = new Report(),
): unknown {
  const { file, binaryUnits, room } = surroundings;
  const origin =
    file === undefined ? { source: 'object', name: leaf.path } : { source: 'file', name: file };
  const items = objectItems(
    { [leaf.name]: plain },
    {
      ...origin,
      maxDepth: Infinity,
      budget: new Budget(room),
      takesNull: true,
      isOrdinary: () => true,
    },
  ).map((item) => ({ ...item, label: leaf.path, binaryUnits }));
  return tryLayer(new Reading(leaf, leaf.path, surroundings, report), layerOf(items), base);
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

function asPlain(data: Data): Plain {
  if (data.kind === 'scalar') return data.input ?? 'null';
  if (data.kind === 'array') return elementsOf(data).map(asPlain);
  const members = [...byKey(data)].map(([key, parts]) => [key, asPlain(unite(parts).at(-1)!)]);
  return Object.fromEntries(members);
}

/** The value as its sources gave it, for one that cannot be written as it came out. */
export function asGiven({ type }: LeafNode, { winners }: Outcome): Plain[] {
  const uses = winners.flatMap((said) =>
    unite(
      said.map(({ data }) => data),
      type.shape === 'scalar',
    ),
  );
  if (uses.length === 0) return [];
  if (type.shape === 'scalar')
    return uses.length === 1 ? uses.map(asPlain) : [uses.map(asPlain), asPlain(uses.at(-1)!)];
  const pieces = uses.map((use): Plain[] => {
    try {
      if (isText(use) && use.split) return inputTexts(use.split(use.input));
    } catch {
      // Text that cannot be split is kept whole.
    }
    return use.kind === 'array' ? elementsOf(use).map(asPlain) : [asPlain(use)];
  });
  const tables = uses.filter(({ kind }) => kind === 'table').map(asPlain);
  const merged =
    type.shape === 'map' && tables.length === uses.length
      ? [Object.fromEntries(tables.flatMap(Object.entries))]
      : [];
  return [...merged, pieces.flat(), pieces, asPlain(uses.at(-1)!)];
}

function pruned(type: ValueType, plain: Plain, trace: Trace, onlySet: boolean): Plain | undefined {
  const isSet = trace.given.length > 0;
  // Not every format has a null for free-form data, and the default gives it again.
  if (!isSet && (onlySet || (!isPlainTable(plain) && holdsDataNull(plain)))) return undefined;
  if (!hasKeys(type) || !isPlainTable(plain)) return plain;
  const element = type.shape === 'map' ? type.element : type;
  const members = Object.entries(plain).map(
    ([key, member]) => [key, pruned(element, member, trace.under(key), onlySet)] as const,
  );
  return Object.fromEntries(members.filter(([, member]) => member !== undefined)) as Plain;
}

function holdsDataNull(plain: Plain): boolean {
  const parts = isPlainArray(plain) ? plain : isPlainTable(plain) ? Object.values(plain) : [];
  return nullKind(plain) === 'data' || parts.some(holdsDataNull);
}

/** What to write of a value that is laid over its default. `onlySet` leaves out the default's keys. */
export function withoutDefaults(
  leaf: LeafNode,
  outcome: Outcome,
  plain: Plain | undefined,
  onlySet: boolean,
): Plain | undefined {
  const isLaidOver = plain !== undefined && outcome.base !== undefined && hasKeys(leaf.type);
  return isLaidOver ? pruned(leaf.type, plain, traceOf(leaf, outcome), onlySet) : plain;
}

/** Whether its text, without quotes, could read back as null, a number or the like. */
export function needsQuotes(type: ValueType, plain: Plain | undefined): boolean {
  const saysNull = (part: Plain | undefined): boolean =>
    part === 'null' || (typeof part === 'object' && Object.values(part).some(saysNull));
  return scalarsOf(type).some(({ isJson, nullable }) => isJson || (nullable && saysNull(plain)));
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
  surroundings: Destination,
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
