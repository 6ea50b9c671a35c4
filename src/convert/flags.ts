import { readBoolean, readBooleanWord, readNumber } from '../values/numbers.js';
import { plainToInput, toPlain } from '../values/plain.js';
import { innermost } from '../values/type.js';
import type { LeafNode } from '../tree/nodes.js';
import type { Complaints } from './complaints.js';
import { type Cell, cell, type Raw, row } from './raw.js';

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
function isPermitted(leaf: LeafNode, { mention }: Cell, text: string): boolean {
  const { name, layer } = mention;
  const own = name.value ?? 'true';
  const word = holdsBooleans(leaf) ? readBoolean(text) : readBooleanWord(text);
  if (text === own || (word !== undefined && word === readBooleanWord(own))) return true;
  if (layer.kind === 'argv') return false;
  if (word === false || NO.test(text)) return true;
  // A written file holds the result under the option's own key, whichever name gave it.
  if (name !== leaf.names[0]) return false;
  const preset = leaf.settings.default;
  const defaults = preset === undefined ? [] : [plainToInput(toPlain(leaf.type, preset))].flat();
  const sayable = [...leaf.names.map(({ value }) => value), ...defaults];
  return leaf.role === 'count' || word !== undefined || sayable.includes(text);
}

function countStep({ mention }: Cell, text: string): string {
  const word = readBooleanWord(text);
  if (word === false && mention.layer.kind !== 'argv') return '0';
  const step = word === undefined ? text : word ? '1' : '-1';
  return mention.name.negated ? negate(step) : step;
}

/** The text that one use of a flag stands for, or `undefined` if it says nothing. */
function flagText(
  leaf: LeafNode,
  given: Cell,
  text: string,
  complaints: Complaints,
): string | undefined {
  const { name, item, layer } = given.mention;
  const inConfig = layer.kind !== 'argv' && name.value !== undefined;
  if (item.bare || (inConfig && YES.test(text))) {
    const value = name.value ?? 'true';
    const word = leaf.role === 'count' ? readBooleanWord(value) : undefined;
    return word === undefined ? value : word ? '1' : '-1';
  }
  if (leaf.settings.override === false && !isPermitted(leaf, given, text)) {
    return complaints.fail('count', given, 'takes no value: give the name alone');
  }
  if (leaf.role === 'count') return countStep(given, text);
  if (name.negated) {
    const word = holdsBooleans(leaf) ? readBoolean(text) : readBooleanWord(text);
    return word !== undefined
      ? String(!word)
      : readNumber(text) === undefined
        ? text
        : negate(text);
  }
  const declines = inConfig && name !== leaf.names[0] && NO.test(text) && !holdsBooleans(leaf);
  return declines ? undefined : text;
}

/** Replaces each use of a flag by the value that its name gives it. */
export function applyFlagValues(
  leaf: LeafNode,
  uses: readonly Raw[],
  complaints: Complaints,
): Raw[] {
  const applied: Raw[] = [];
  for (const use of uses) {
    if (use.kind === 'row')
      applied.push(row(use.mention, applyFlagValues(leaf, use.elements, complaints)));
    else if (use.kind === 'table' || typeof use.input !== 'string') applied.push(use);
    else {
      const text = flagText(leaf, use, use.input, complaints);
      if (text !== undefined)
        applied.push(text === use.input ? use : cell(use.mention, text, use.index));
    }
  }
  return applied;
}
