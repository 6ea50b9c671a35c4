import type { Assignment } from '../data/binding.js';
import { arrayAt, type Data, elementsOf, isText, scalarAt } from '../data/data.js';
import type { LeafNode, Name } from '../tree/nodes.js';
import { readBoolean, readBooleanWord, readNumber } from '../values/numbers.js';
import { plainToInput, toPlain } from '../values/plain.js';
import { innermost } from '../values/type.js';
import type { Reading } from './reading.js';

// The one-letter booleans are left out: beside a valued flag they are as likely to be values.
const YES = /^(?:true|on|yes|enable)$/i;
const NO = /^(?:false|off|no|disable)$/i;

function holdsBooleans({ type }: LeafNode): boolean {
  const inner = innermost(type);
  return inner.shape === 'scalar' && inner.family === 'boolean';
}

function negate(text: string): string {
  const number = text.trim();
  return number.startsWith('-') ? number.slice(1) : `-${number.replace(/^\+/, '')}`;
}

/** Whether `override: false` lets `text` through. */
function isPermitted(name: Name, text: string, isExplicit: boolean): boolean {
  const { leaf } = name;
  const own = name.value ?? 'true';
  const word = holdsBooleans(leaf) ? readBoolean(text) : readBooleanWord(text);
  if (text === own || (word !== undefined && word === readBooleanWord(own))) return true;
  if (isExplicit) return false;
  if (word === false || NO.test(text)) return true;
  // A written file holds the result under the option's own key, whichever name gave it.
  if (name !== leaf.names[0]) return false;
  const preset = leaf.settings.default;
  const defaults = preset === undefined ? [] : [plainToInput(toPlain(leaf.type, preset))].flat();
  const sayable = [...leaf.names.map(({ value }) => value), ...defaults];
  return leaf.role === 'count' || word !== undefined || sayable.includes(text);
}

function countStep({ negated }: Name, text: string, isExplicit: boolean): string {
  const word = readBooleanWord(text);
  if (word === false && !isExplicit) return '0';
  const step = word === undefined ? text : word ? '1' : '-1';
  return negated ? negate(step) : step;
}

/** The text that one use of a flag stands for, or `undefined` if it says nothing. */
function flagText(reading: Reading, { data, name }: Assignment, text: string): string | undefined {
  const { leaf } = reading;
  const isExplicit = data.layer.conventions.explicitFlags;
  const isSwitch = !isExplicit && name.value !== undefined;
  if (data.item.bare || (isSwitch && YES.test(text))) {
    const value = name.value ?? 'true';
    const word = leaf.role === 'count' ? readBooleanWord(value) : undefined;
    return word === undefined ? value : word ? '1' : '-1';
  }
  if (leaf.settings.override === false && !isPermitted(name, text, isExplicit)) {
    return reading.fail('count', data, 'takes no value: give the name alone');
  }
  if (leaf.role === 'count') return countStep(name, text, isExplicit);
  if (name.negated) {
    const word = holdsBooleans(leaf) ? readBoolean(text) : readBooleanWord(text);
    return word !== undefined
      ? String(!word)
      : readNumber(text) === undefined
        ? text
        : negate(text);
  }
  const declines = isSwitch && name !== leaf.names[0] && NO.test(text) && !holdsBooleans(leaf);
  return declines ? undefined : text;
}

/** What one use of a flag gives by the name that it used; nothing if it declines that name. */
export function flagData(reading: Reading, assignment: Assignment): Data[] {
  const { data, name } = assignment;
  if (data.kind === 'array' && data.depth === undefined) {
    const elements = elementsOf(data).flatMap((part) => flagData(reading, { data: part, name }));
    return [arrayAt(data, elements)];
  }
  if (!isText(data)) return [data];
  const said = holdsBooleans(reading.leaf) && data.item.translate?.(data.input, 'bool', () => {});
  const text = flagText(reading, assignment, said || data.input);
  return text === undefined ? [] : [text === data.input ? data : scalarAt(data, text, data.index)];
}
