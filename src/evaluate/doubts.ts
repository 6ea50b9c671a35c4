'use late';

// Text that an option takes as it is, though its author is likely to have meant something else.
import { TYPOGRAPHIC_QUOTES } from '../base/slips.js';
import { printable } from '../base/text.js';
import { childrenOf, type Data, elementsOf, isText, statedIn } from '../data/data.js';
import { holdsNull, innermost, isSequence, scalarsOf } from '../values/type.js';
import { piecesOf } from './pieces.js';
import type { Reading } from './reading.js';

type Doubt = readonly [pattern: RegExp, message: string];

const OR_KEEP = 'or give the value in a config file or an argument if that is meant';
const OR_ONE = 'or write ["…"] around a single element';

const QUOTED: Doubt = [
  /^(?:"[^"]*"(?:, ?"[^"]*"){0,99}|'[^']*'(?:, ?'[^']*'){0,99})\r?$/,
  `is in quotes, which become part of it: remove them, ${OR_KEEP}`,
];

const TYPOGRAPHIC: Doubt = [
  TYPOGRAPHIC_QUOTES,
  `is in typographic quotes, which become part of it: remove them, ${OR_KEEP}`,
];

const keptQuotes = (form: string): string =>
  `has quotes, which are kept as text and group nothing: write it as ${form}, with \\" for a quote that is meant`;

/** The first quote of a variable opens an element, a key or a value. */
const QUOTED_ELEMENT: Doubt = [
  /^(?:[^"]*,)?\s*"[^"]*"\s*(?:,|$)|^(?:[^']*,)?\s*'[^']*'\s*(?:,|$)/,
  keptQuotes('["a", "b"]'),
];
const QUOTED_MEMBER: Doubt = [
  /^(?:[^"]*[,=])?\s*"[^"]*"\s*(?:[,=]|$)|^(?:[^']*[,=])?\s*'[^']*'\s*(?:[,=]|$)/,
  keptQuotes('{"key": "value"}'),
];

const THOUSANDS: Doubt = [
  /(?<![\d.])[1-9]\d{0,2},0\d\d(?!\d)/,
  'is divided at a comma that may mark thousands: write 1_000 for one number, or drop the leading zeros of the next',
];

const IPV6_ADDRESS = /^\[[\da-f]*:[\da-f]*:[\da-f:.]*(?:%[\w.-]+)?\]$/i;

const COMMENTED: Doubt = [
  /^[^\s#]+[ \t]+# [^\n]*$/,
  `keeps what follows #: put a comment on its own line, ${OR_KEEP}`,
];

/** What shells, `docker --env-file`, `echo` and editors leave around a value. */
const EDGES: readonly Doubt[] = [
  QUOTED,
  TYPOGRAPHIC,
  [/[^\r]\r$/, `ends in a carriage return, which is kept: use LF line ends, ${OR_KEEP}`],
  [/^[^\n]+\n+$/, `ends in a line break, which is kept: remove it, ${OR_KEEP}`],
  [/^\ufeff/, `starts with a byte order mark, which is kept: remove it, ${OR_KEEP}`],
  [
    /^[ \t]+[\w/]\S*[ \t]*$|^\S*[\w/=][ \t]+$/,
    `has white space around it, which is kept: remove that, ${OR_KEEP}`,
  ],
  COMMENTED,
];

const several = (cause: string): string =>
  `is read as one element, though it has ${cause}: put commas between elements, ${OR_ONE}`;

/** Of one element of a list in a variable. */
const UNDIVIDED: readonly Doubt[] = [
  [/\S[ \t\r]*\n/, several('several lines')],
  [
    /^\S{1,200}?[\w/][.:/@]\/{0,2}\w\S{0,200} +\S{1,200}?[\w/][.:/@]\/{0,2}\w/,
    several('spaces between addresses'),
  ],
  [/^[^\s;]+; ?[^\s;=]+(?:;|$)/, several('semicolons')],
  [/^(?:~|\.\.?)?\/[^\s:]*:(?:~|\.\.?)?\//, several('colons between paths')],
];

const cutAt = (place: string): string =>
  `is divided at a comma ${place}: give each element a line of its own, or in a format with arrays write ["…", "…"]`;

/** Commas that belong to a glob or to a range of versions. */
const CUT: readonly Doubt[] = [
  [/\{[\w.*-]{0,99}(?:,[\w.*-]{0,99}){1,20}\}/, cutAt('inside braces')],
  [/\w\[[\w.-]{1,99}(?:,[\w.-]{1,99}){1,20}\]/, cutAt('inside brackets')],
  [/[<>=] ?\d[\w.*]{0,30}, ?(?:[<>]=?|!=) ?\d/, cutAt('inside a range of versions')],
  [
    /^\s*\[\s*(?:["'][^]*["']|[^[\]:,]*,[^[\]]*)\s*\]\s*$/,
    'is not read as an array, so its elements keep the brackets and quotes: remove those',
  ],
  [
    /^[^\s;]+; [^\s;]/,
    'is divided at blanks, so its elements keep the semicolons: put commas between them, or quote each',
  ],
];

const UNDIVIDED_PAIRS: Doubt = [
  /^[\w.-]+=[^\s;=]*[\s;]+[\w.-]+=(?!=|$)/,
  'is read as one key and its value: put commas between the pairs, or write {"key": "…"} for a single one',
];

const PAIRS_IN_ARGUMENT: Doubt = [
  /^[\w.-]+=[^,=]*, ?[\w.-]+=/,
  'is read as one key and its value: give each pair as an argument of its own, or write --NAME.KEY VALUE for a single one',
];

const UNDIVIDED_IN_FILE: Doubt = [
  UNDIVIDED_PAIRS[0],
  'is read as one key and its value: write a table, with a line for each key',
];

const QUOTED_PAIR: Doubt = [
  /^[^=]+= ?(["']).*\1$/,
  'has quotes, which are kept as text: remove them, or write a table',
];

const JSON_OBJECT: Doubt = [
  /^\s*\{\s*["']/,
  'is not read as JSON, but cut at its first =: write key=value for each key, or a table in a config file',
];

const JSON_ARRAY: Doubt = [
  /^\s*\[\s*"[^]*"\s*\]\s*$/,
  'is not read as JSON, but as one element: give each element by itself, or put the value in an array in a config file',
];

const PADDED: Doubt = [/^[ \t]+\S/, `starts with a blank, which is kept: remove that, ${OR_KEEP}`];

const COMMA_OF_VARIABLE: Doubt = [
  /,/,
  'has a comma from a variable, which divides nothing: write the elements out, or ["…"] around a single one',
];

const UNSPLIT: Doubt = [
  /,|\n/,
  'is read as one element: give the option a delimiter, or give the value in a variable or a config file',
];

function warnOfFirst(reading: Reading, data: Data, doubts: readonly Doubt[]): boolean {
  const found = isText(data) && doubts.find(([pattern]) => pattern.test(data.input));
  if (found) reading.warn(data, found[1]);
  return !!found;
}

function warnOfCut(reading: Reading, use: Data): boolean {
  if (!isText(use) || !use.item.split || !isSequence(reading.leaf.type)) return false;
  const isWhole = ([pattern]: Doubt): boolean =>
    piecesOf(reading, use).some((piece) => isText(piece) && pattern.test(piece.input));
  const cut = CUT.filter((doubt) => doubt[0].test(use.input) && !isWhole(doubt));
  return warnOfFirst(reading, use, cut);
}

/** A file divides a value without quotes by its own rule first, and by the delimiter only then. */
function warnOfTwoDivisions(reading: Reading, use: Data): boolean {
  const { delimiter } = reading.leaf.settings;
  if (!delimiter || !isText(use) || !use.split || !use.input.includes(delimiter)) return false;
  const meant = use.input.split(delimiter).filter((piece) => piece.trim() !== '');
  if (/["'\n]/.test(use.input) || piecesOf(reading, use).length <= meant.length) return false;
  reading.warn(
    use,
    `is divided at blanks or commas as well as at ${printable(delimiter)}: put it in quotes, or put ${printable(delimiter)} between all elements`,
  );
  return true;
}

/** Whether it is one text that no syntax of a file or of the command line has divided. */
function isLooseText({ kind, item, layer }: Data): boolean {
  return kind === 'scalar' && (!!item.verbatim || layer.conventions.spelling === 'variable');
}

/** What may be wrong with where one text is divided. */
function doubtsOfDivision({ leaf: { type, transforms } }: Reading, use: Data): Doubt[] {
  if (type.shape === 'scalar' || transforms.length > 0) return [];
  const families = scalarsOf(type).map(({ family }) => family);
  if (families.every((family) => ['integer', 'float', 'measure'].includes(family)))
    return [THOUSANDS];
  if (!isLooseText(use) || !families.some((family) => family === 'text' || family === 'path'))
    return [];
  return [type.shape === 'map' ? QUOTED_MEMBER : QUOTED_ELEMENT];
}

/** What may be wrong with the pieces that one use gives to a list or a map. */
function doubtsOfPieces(
  { leaf: { type, settings } }: Reading,
  use: Data,
  isPlain: boolean,
): Doubt[] {
  const { item, layer } = use;
  const isLoose = isLooseText(use);
  const own =
    settings.delimiter !== undefined ? [PADDED] : item.expanded ? [COMMA_OF_VARIABLE] : [];
  if (type.shape === 'map') {
    if (isLoose) return [JSON_OBJECT, UNDIVIDED_PAIRS, ...own];
    if (isText(use) && use.split && layer.conventions.stored)
      return [JSON_OBJECT, QUOTED_PAIR, UNDIVIDED_IN_FILE];
    const isUndivided = layer.conventions.divided && settings.delimiter === undefined;
    return isUndivided ? [JSON_OBJECT, PAIRS_IN_ARGUMENT] : [JSON_OBJECT];
  }
  if (!isPlain || !isSequence(type)) return [];
  if (!isLoose) return layer.conventions.divided || (isText(use) && use.split) ? [JSON_ARRAY] : [];
  return item.split || settings.delimiter !== undefined
    ? [...UNDIVIDED, ...own]
    : [JSON_ARRAY, UNSPLIT];
}

/** Warns of the first doubt about one use of an option whose value was made from it. */
export function doubtUse(reading: Reading, use: Data): void {
  const { type, transforms, settings } = reading.leaf;
  if (type.shape === 'scalar' && !use.item.verbatim) return;
  const inner = innermost(type);
  // Other types refuse such text or trim it, and a transform may be there to clean it.
  const isPlain =
    inner.shape === 'scalar' &&
    (inner.family === 'path' || (inner.family === 'text' && inner.name !== 'url')) &&
    transforms.length === 0;
  for (const part of isPlain && use.item.verbatim ? statedIn(use) : []) {
    const isTrimmed =
      type.shape !== 'scalar' && part.item.split && settings.delimiter === undefined;
    if (warnOfFirst(reading, part, isTrimmed ? [QUOTED, TYPOGRAPHIC, COMMENTED] : EDGES)) return;
  }
  if (type.shape === 'scalar' && type.name === 'url' && warnOfFirst(reading, use, [COMMENTED]))
    return;
  if (warnOfFirst(reading, use, doubtsOfDivision(reading, use))) return;
  if (type.shape !== 'scalar' && warnOfTwoDivisions(reading, use)) return;
  const { listWarning } = use.item;
  const isKeyed = use.kind === 'table' && use.layer.conventions.stored;
  if (listWarning && !isKeyed && type.shape !== 'scalar' && settings.delimiter === undefined)
    return reading.warn(use, listWarning);
  if (isPlain && warnOfCut(reading, use)) return;
  if (isPlain && use.kind === 'array' && IPV6_ADDRESS.test(use.item.text ?? ''))
    return reading.warn(
      elementsOf(use)[0]!,
      'has lost its brackets, which are read as those of the list: write ["[…]"] to keep them, or ["…"]',
    );
  const doubts = use.kind === 'table' ? [] : doubtsOfPieces(reading, use, isPlain);
  if (doubts.length === 0) return;
  const mayBeDoubted = (input: unknown): boolean =>
    typeof input === 'string' && doubts.some(([pattern]) => pattern.test(input));
  // A long array is not made into nodes for nothing.
  if (use.kind === 'array' && !use.inputs?.some(mayBeDoubted)) return;
  const pieces = piecesOf(reading, use);
  pieces.some((piece) => warnOfFirst(reading, piece, doubts));
}

/** `hosts.0 = "z"` looks like a change to one element of what lies `below`, and is a whole list. */
export function doubtIndexes(
  reading: Reading,
  use: Data,
  uses: readonly Data[],
  below: unknown,
): void {
  const { type, settings } = reading.leaf;
  const isLoss = below === true || (Array.isArray(below) && below.length > 1);
  const isFlat = isSequence(type) && type.element.shape === 'scalar' && !holdsNull(type);
  const [only, ...others] = childrenOf(use)!;
  if (isFlat && only && uses.some(({ kind }) => kind !== 'table'))
    return reading.warn(
      only,
      'is added to the list, and changes no element: keep one key for all of the list',
    );
  if (
    isLoss &&
    isFlat &&
    settings.merge !== 'append' &&
    only?.kind === 'scalar' &&
    others.length === 0
  )
    reading.warn(
      only,
      'replaces the whole list, and not one element: give all of the list, without indexes',
    );
}
