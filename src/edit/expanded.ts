import { learnVariables } from '../app/alone.js';
import type { Session } from '../app/session.js';
import { type ConfigItem, type Input, inputTexts, isInputArray } from '../base/item.js';
import { childrenOf, type Data, type Layer } from '../data/data.js';
import { isPlainArray, plainToInput } from '../values/plain.js';
import type { Setting } from './slot.js';

// A program that passes back what it read must not put a variable's value in place of its name.

const expansions = new WeakMap<ConfigItem, ConfigItem>();

/** Notes what the items of `layer` that need variables say with those of this process and of `.env`. */
export function noteExpansions(session: Session, written: Layer, layer: Layer): void {
  learnVariables(session);
  const { items } = session.expand({ ...written });
  for (const [index, item] of layer.items.entries())
    if (item.failure && !items[index]!.failure) expansions.set(item, items[index]!);
}

/** A value with its variables, as far as they are set. */
export function expanded(data: Data): Data {
  if (data.kind === 'table') return { ...data, members: data.members.map(expanded) };
  if (data.kind === 'array' && childrenOf(data))
    return { ...data, elements: data.elements!.map(expanded) };
  const item = expansions.get(data.item);
  if (!item) return data;
  const [first] = item.inputs;
  return data.kind === 'scalar'
    ? { ...data, item, input: first as string, split: item.split }
    : { ...data, item, inputs: isInputArray(first) ? first : item.inputs, elements: undefined };
}

function piecesIn({ item: { inputs, split } }: Data): string[] {
  const [first] = inputs;
  try {
    return inputTexts(split && typeof first === 'string' ? split(first) : inputs);
  } catch {
    return inputTexts(inputs);
  }
}

/** The setting, which a file only has if the elements that stay still name their variables. */
export function keepingReferences(setting: Setting, parts: readonly Data[]): Setting {
  const open = parts.filter(({ item }) => expansions.has(item));
  if (open.length === 0 || !isPlainArray(setting.value)) return setting;
  const wanted = new Set(inputTexts([plainToInput(setting.value) as Input]));
  const filled = open.flatMap((part) => {
    const written = new Set(piecesIn(part));
    return piecesIn(expanded(part)).filter((text) => wanted.has(text) && !written.has(text));
  });
  return {
    ...setting,
    isIn(slot) {
      const written = new Set(slot.parts.flatMap(piecesIn));
      return setting.isIn(slot) && !filled.some((text) => written.has(text));
    },
  };
}

/** How often each key has each text: in the file itself, and from a variable. */
function countsIn({ items }: Layer): Record<'written' | 'filled', Map<string, number>> {
  const counts = { written: new Map<string, number>(), filled: new Map<string, number>() };
  for (const item of items) {
    const filled = expansions.get(item);
    const into = filled ? counts.filled : counts.written;
    const id = JSON.stringify([item.name, ...inputTexts((filled ?? item).inputs)]);
    into.set(id, (into.get(id) ?? 0) + 1);
  }
  return counts;
}

/** Whether some key has lost a variable, and another of its name has gained that variable's value. */
export function spellsOutVariable(old: Layer, edited: Layer): boolean {
  if (!old.items.some((item) => expansions.has(item))) return false;
  const [before, after] = [countsIn(old), countsIn(edited)];
  return [...before.filled].some(
    ([id, count]) =>
      (after.filled.get(id) ?? 0) < count &&
      (after.written.get(id) ?? 0) > (before.written.get(id) ?? 0),
  );
}
