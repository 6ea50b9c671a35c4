import { printable } from '../base/text.js';
import { activeRules, choicesOf } from '../output/facts.js';
import type { CommandNode, LeafNode, Tree } from '../tree/nodes.js';
import {
  commandsBelow,
  flagsOf,
  isFlag,
  isOffered,
  lineageOf,
  takesSeveral,
} from '../tree/query.js';
import { innermost, isOpenEnded, widthOfType } from '../values/type.js';

export interface Candidate {
  readonly text: string;
  readonly description: string;
}

/** What can be typed at one place. */
export interface Offer {
  readonly candidates: readonly Candidate[];
  readonly paths?: 'file' | 'directory' | undefined;
}

/** What a word does, by a key of the form `LEVEL WORD`. */
export interface Move {
  readonly keys: readonly string[];
  /** The level that a command leads to. */
  readonly level?: number;
  /** For an option: the offer for its values, how many it must take, and whether it takes more. */
  readonly value?: { readonly offer: string; readonly count: number; readonly open: boolean };
}

/**
 * An app as a table that any shell can follow. Offers are named `oLEVEL` for options, `cLEVEL` for
 * commands, `pLEVEL.N` for the nth word, `pLEVEL` for all later ones, and `vN` for a value.
 */
export interface Model {
  readonly name: string;
  /** Safe as part of a function's name. */
  readonly id: string;
  readonly moves: readonly Move[];
  readonly offers: ReadonlyMap<string, Offer>;
}

const isTypable = (text: string): boolean => printable(text) === text && text !== '';

function candidates(texts: readonly string[], description: string): Candidate[] {
  return texts
    .filter(isTypable)
    .map((text) => ({ text, description: printable(description.trim().split('\n', 1)[0]!) }));
}

function valueOffer(leaf: LeafNode): Offer {
  const inner = innermost(leaf.type);
  const family = inner.shape === 'scalar' ? inner.family : undefined;
  const choices = leaf.secret
    ? []
    : (choicesOf(leaf) ?? (family === 'boolean' ? ['true', 'false'] : []));
  const checked = activeRules(leaf).find(({ facts }) => facts?.path)?.facts!.path;
  return {
    candidates: candidates(choices.map(String), ''),
    paths: checked ?? (family === 'path' || leaf.builtin === 'config' ? 'file' : undefined),
  };
}

function optionsOf(command: CommandNode): LeafNode[] {
  const inherited = command.grammar.fallthrough && command.parent ? optionsOf(command.parent) : [];
  return [...command.leaves, ...command.builtins, ...inherited];
}

export function buildModel(tree: Tree): Model {
  const levels = [tree.root, ...commandsBelow(tree.root)];
  const offers = new Map<string, Offer>();
  const moves: Move[] = [];
  const offerIds = new Map<LeafNode, string>();
  for (const [level, command] of levels.entries()) {
    const taken = new Set<string>();
    const claim = (words: readonly string[]): string[] =>
      words.filter((word) => isTypable(word) && !taken.has(word) && taken.add(word));
    const keysOf = (words: readonly string[]): string[] => words.map((word) => `${level} ${word}`);
    const options: Candidate[] = [];
    for (const leaf of optionsOf(command)) {
      const listed = claim(flagsOf(leaf).map(({ flag }) => flag));
      if (isOffered(leaf)) options.push(...candidates(listed, leaf.description));
      const unlisted = leaf.unlisted.filter((name) => leaf.owner.flags.get(name.flag) === name);
      const flags = [...listed, ...claim(unlisted.map(({ flag }) => flag))];
      if (isFlag(leaf) || flags.length === 0) continue;
      if (!offerIds.has(leaf)) offerIds.set(leaf, `v${offerIds.size}`);
      const offer = offerIds.get(leaf)!;
      const { implicit, greedy } = leaf.settings;
      const open = implicit !== undefined || (takesSeveral(leaf) && greedy !== false);
      offers.set(offer, valueOffer(leaf));
      moves.push({
        keys: keysOf(flags),
        value: { offer, count: implicit === undefined ? widthOfType(leaf.type) : 0, open },
      });
    }
    offers.set(`o${level}`, { candidates: options });
    offers.set(`c${level}`, {
      candidates: command.commands
        .filter(isOffered)
        .flatMap(({ names, description }) => candidates(names, description)),
    });
    for (const other of lineageOf(command)
      .reverse()
      .flatMap(({ commands }) => commands)) {
      const keys = keysOf(claim(other.typedNames));
      if (keys.length > 0) moves.push({ keys, level: levels.indexOf(other) });
    }
    let position = 0;
    for (const positional of command.positionals.filter(isOffered)) {
      if (isOpenEnded(positional.type)) {
        offers.set(`p${level}`, valueOffer(positional));
        break;
      }
      for (let part = 0; part < widthOfType(positional.type); part++)
        offers.set(`p${level}.${position++}`, valueOffer(positional));
    }
  }
  return {
    name: printable(tree.name),
    id: tree.name.replace(/\W/g, (mark) => `_${mark.charCodeAt(0)}`),
    moves,
    offers,
  };
}
