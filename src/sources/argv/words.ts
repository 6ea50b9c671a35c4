import type { LeafNode } from '../../tree/nodes.js';
import { takesSeveral } from '../../tree/query.js';
import { widthOfType } from '../../values/type.js';
import { capacityOf, type Frame } from './frame.js';
import type { Lookup } from './lookup.js';
import { classify, endOfWords, optionsIn, takesValue } from './tokens.js';

/** A place in the arguments. */
export interface Position {
  readonly args: readonly string[];
  readonly at: number;
  readonly frame: Frame;
  /** Every token from here on is a word. */
  readonly literal: boolean;
  readonly lookup: Lookup;
}

/** How many words the required ones among `positionals` still need. */
export function wordsNeeded(
  { lookup }: Position,
  frame: Frame,
  positionals = frame.command.positionals,
): number {
  let needed = 0;
  for (const positional of positionals)
    if (lookup.isOn(positional)) needed += frame.missing(positional);
  return needed;
}

/** Whether the word here can be taken, and `needed` words be left. It looks no further than it must. */
export function canSpareWord(
  position: Position,
  needed: number,
  allAreWords = position.literal,
): boolean {
  const { args, frame, lookup } = position;
  let found = 0;
  for (let at = position.at + 1; at < args.length && found < needed; at++) {
    const kind = allAreWords ? 'word' : classify(lookup, frame, args[at]!);
    if (kind === 'word') found++;
    else if (kind === 'separator') allAreWords = true;
    else if (kind === 'end' || typeof kind === 'object') break;
    else {
      const { found: option, value } = optionsIn(lookup, frame, args[at]!, kind).at(-1)!;
      const leaf = option && takesValue(option.name) ? option.name.leaf : undefined;
      if (leaf && leaf.settings.implicit === undefined)
        at += widthOfType(leaf.type) - Number(value !== undefined);
    }
  }
  return found >= needed;
}

/** The first positional of `frame` that has room for the word here. */
export function findSlot(
  position: Position,
  frame: Frame,
  accepts: (positional: LeafNode) => boolean,
): LeafNode | undefined {
  const { positionals, grammar, settings } = frame.command;
  for (let index = 0; index < positionals.length; index++) {
    const positional = positionals[index]!;
    if (!frame.hasRoom(positional) || !position.lookup.isOn(positional)) continue;
    if (grammar.validatePositionals && !accepts(positional)) continue;
    const betweenElements =
      (frame.filled.get(positional) ?? 0) % widthOfType(positional.type) === 0;
    const mayYield =
      (takesSeveral(positional) || settings.positionalsAtEnd) &&
      betweenElements &&
      frame.missing(positional) === 0;
    if (!mayYield || index === positionals.length - 1) return positional;
    const later = positionals.slice(index + 1);
    const wanted =
      !grammar.validatePositionals ||
      later.some((other) => frame.missing(other) > 0 && accepts(other));
    const allAreWords = position.literal || settings.positionalsAtEnd;
    if (!wanted || canSpareWord(position, wordsNeeded(position, frame, later), allAreWords))
      return positional;
  }
  return undefined;
}

/** The index after the words, from the one here on, that can only go to the same positional. */
export function endOfRun({ args, at, frame, literal, lookup }: Position, slot: LeafNode): number {
  const { positionals, grammar } = frame.command;
  const takesAll =
    slot === positionals.at(-1) && capacityOf(slot) === Infinity && !grammar.validatePositionals;
  if (!takesAll || !positionals.every((other) => other === slot || !frame.hasRoom(other)))
    return at + 1;
  return literal ? args.length : endOfWords(lookup, frame, args, at + 1);
}
