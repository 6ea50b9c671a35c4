import { type ConfigItem, type Input, inputTexts, isInputArray } from '../../base/item.js';
import { namesSecret } from '../../tree/secret-names.js';
import { joinAsJson } from './json-text.js';
import { type IsLiteral, quotedIn } from './quoting.js';
import { ExpansionError, type Part } from './references.js';
import type { Definition, Variables } from './variables.js';

type Split = NonNullable<ConfigItem['split']>;

const SECRET_FAILURE =
  'it uses a variable that is not set: set that, or write $${ for a literal ${';
const STAND_IN = /\0(\d+)\0/g;

export function holdsReference(input: Input): boolean {
  return isInputArray(input)
    ? input.some(holdsReference)
    : typeof input === 'string' && input.includes('${');
}

/** Divides the text as it was written, so that no comma, blank or quote of a variable counts. */
function splitAsWritten(split: Split, parts: readonly Part[], values: readonly string[]): Input[] {
  const written = parts.map((part) => (typeof part === 'string' ? part : part.written));
  const masked = parts
    .map((part, index) => (typeof part === 'string' ? part : `\0${index}\0`))
    .join('');
  const quoted = quotedIn(masked, /\0|\$\{/);
  const restore = (piece: Input): Input => {
    if (typeof piece !== 'string') return isInputArray(piece) ? piece.map(restore) : piece;
    const isLiteral = quoted.has(piece);
    return (isLiteral ? piece : piece.replaceAll('$${', () => '${')).replace(
      STAND_IN,
      (found, index: string) => (isLiteral ? written : values)[Number(index)] ?? found,
    );
  };
  return split(masked).flatMap((piece) => {
    const restored = restore(piece);
    return restored === '' && piece !== '' ? [] : [restored];
  });
}

function namesIn({ inputs }: ConfigItem): string[] {
  return inputTexts(inputs).flatMap((text) => text.match(/(?<=\$\{)\w+/g) ?? []);
}

/**
 * An item with its variables put in, or with the `failure` that is told if it wins. With `mayBeJson`
 * its text has yet to be parsed.
 */
export function expandItem(
  item: ConfigItem,
  variables: Variables,
  isLiteral: IsLiteral,
  within?: Definition,
  mayBeJson = false,
): ConfigItem {
  if (item.failure || !item.inputs.some(holdsReference)) return item;
  const isScalar = item.inputs.length === 1 && !isInputArray(item.inputs[0]);
  let { split, sensitive } = item;
  let index = -1;
  let current = '';
  const expandText = (text: string): string => {
    const parts = variables.parse((current = text));
    const values = parts.map((part) => {
      const value = variables.expand([part], within);
      sensitive ||= value.isSecret;
      return value.text;
    });
    const whole = (mayBeJson ? joinAsJson(parts, values) : undefined) ?? values.join('');
    const own = item.split;
    if (own && isScalar)
      split = (given) => (given === whole ? splitAsWritten(own, parts, values) : own(given));
    return whole;
  };
  const expandInput = (input: Input): Input => {
    if (isInputArray(input)) return input.map(expandInput);
    if (!isScalar) index++;
    const stays =
      typeof input !== 'string' || !holdsReference(input) || isLiteral(item, input, index);
    return stays ? input : expandText(input);
  };
  try {
    const inputs = item.inputs.map(expandInput);
    return {
      ...item,
      inputs,
      text: item.text && expandText(item.text),
      split,
      sensitive,
      expanded: namesIn(item),
    };
  } catch (error) {
    if (!(error instanceof ExpansionError)) throw error;
    // What looks like a reference in a secret may be part of it, unless it is all of it or in capitals.
    const { tree } = variables;
    const isSecret =
      tree.hasSecrets &&
      [...item.parents, item.name].some((key) => namesSecret(tree, key, false)) &&
      !/^\$\{[^{}]*\}$|\$\{[A-Z][A-Z\d_]+[}:]/.test(current) &&
      error.code === 'required';
    const place = isScalar ? undefined : item.locate?.(index);
    return {
      ...item,
      inputs: [current],
      origin: place ? { ...item.origin, line: place.line, column: place.column } : item.origin,
      length: place?.length ?? item.length,
      failure: { code: error.code, message: isSecret ? SECRET_FAILURE : error.message },
    };
  }
}
