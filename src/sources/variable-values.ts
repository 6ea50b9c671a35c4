import { configError, Refusal } from '../base/errors.js';
import type { Limits } from '../base/read-context.js';
import { type ConfigItem, type Input, isInputArray, isMarker } from '../base/item.js';
import { type Syntax, toSyntax } from '../formats/dialect.js';
import { readValueItems } from '../formats/read.js';
import { ScanError } from '../formats/scanner/cursor.js';
import type { LeafNode } from '../tree/nodes.js';
import { type CollectionType, holdsNull, innermost, type TupleType } from '../values/type.js';

let syntaxes: Syntax[] | undefined;

function splitAtCommas(text: string): Input[] {
  return text
    .split(',')
    .map((piece) => piece.trim())
    .filter((piece) => piece !== '');
}

/** `["a", "b"]`, `{ a = 1 }` or JSON; a `ScanError` if it is none of them. */
function readStructured(
  { parents, name, inputs }: ConfigItem,
  limits: Limits,
  takesNull: boolean,
): ConfigItem[] | ScanError {
  const text = inputs[0] as string;
  syntaxes ??= [toSyntax('json', { valueSeparator: ':' }), toSyntax('toml')];
  let failure: ScanError | undefined;
  for (const syntax of syntaxes) {
    try {
      const items = readValueItems(syntax, text, parents, name, limits, takesNull);
      if (items.some((item) => isMarker(item) || isInputArray(item.inputs[0]))) return items;
    } catch (error) {
      if (!(error instanceof ScanError)) throw error;
      if (error.code === 'limit') return error;
      failure = error;
    }
  }
  return (
    failure ??
    new ScanError('it is neither an array nor a table', { start: 0, line: 1, column: 1 }, false)
  );
}

/** The items for one text from a variable, where a list is `a,b` or `["a", "b"]`. */
export function variableItems(leaf: LeafNode, given: ConfigItem, limits: Limits): ConfigItem[] {
  // Only a .env file has quotes and comments of its own.
  const whole = given.origin.source === 'dotenv' ? given : { ...given, verbatim: true };
  const { type } = leaf;
  if (type.shape !== 'scalar') return collectionItems(type, leaf, whole, limits);
  return [type.schema || type.nullable ? { ...whole, split: splitAtCommas } : whole];
}

function collectionItems(
  type: CollectionType | TupleType,
  { settings }: LeafNode,
  whole: ConfigItem,
  limits: Limits,
): ConfigItem[] {
  const text = whole.inputs[0] as string;
  const plain = { ...whole, split: settings.delimiter === undefined ? splitAtCommas : undefined };
  const mayBeTable =
    type.shape === 'map' || innermost(type) !== (type.shape === 'tuple' ? type : type.element);
  if (!(mayBeTable ? /^\s*[[{]/ : /^\s*\[/).test(text)) return [plain];
  const items = readStructured(whole, limits, holdsNull(type));
  if (!(items instanceof ScanError)) {
    const { origin, label, length, sensitive, flag, former, looseKeys } = whole;
    // An element has no place of its own in a variable, but its quotes still tell text from null.
    const unplaced = ({ locate }: ConfigItem): ConfigItem['locate'] =>
      locate && ((index) => ({ length: 0, quoted: true, ...locate(index), line: 0, column: 0 }));
    return items.map((item) => ({
      ...item,
      origin,
      label,
      length,
      sensitive,
      flag,
      former,
      looseKeys,
      locate: unplaced(item),
    }));
  }
  // `[::1]:80,[::2]:80` is a list of words after all.
  if (
    items.code === 'syntax' &&
    /^\s*\[[^[\]"']*\][^"']*$/.test(text) &&
    !/^\s*\[[^\]]*\]\s*$/.test(text)
  )
    return [plain];
  const split = (): never => {
    throw items.code === 'limit' ? configError('limit', items.message) : new Refusal(items.message);
  };
  return [{ ...whole, split }];
}
