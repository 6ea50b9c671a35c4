import { dashed, findBuiltin, findFlag, sameLoosely } from '../../tree/names.js';
import type { CommandNode, Name, Node } from '../../tree/nodes.js';
import { isReachable, type Switches } from '../../tree/switches.js';
import type { Frame } from './frame.js';
import { findInRecords, findMapKey, type Keyed } from './keyed.js';

export interface FoundCommand {
  /** The level that it belongs to. */
  readonly frame: Frame;
  /** More than one for `a.b`. */
  readonly chain: readonly CommandNode[];
}

export interface FoundOption extends Partial<Keyed> {
  readonly frame: Frame;
  readonly name: Name;
  /** The commands that `--cmd.opt` passes through. */
  readonly chain?: readonly CommandNode[];
}

const QUOTES = `"'`;
const DOTTED_PART = /"([^"]*)"(?:\.|$)|'([^']*)'(?:\.|$)|([^.]+)(?:\.|$)/y;

/** The first part of `a.b`, where a part may be quoted, and the rest. */
function splitDotted(text: string): [head: string, rest: string] | undefined {
  DOTTED_PART.lastIndex = 0;
  const match = DOTTED_PART.exec(text);
  return match ? [match[1] ?? match[2] ?? match[3]!, text.slice(match[0].length)] : undefined;
}

/** Finds the commands and options that tokens name, among those that are switched on. */
export class Lookup {
  private readonly mayBeOn: (node: Node) => boolean;
  private readonly literalNames = new Map<CommandNode, ReadonlySet<string> | undefined>();

  constructor(switches: Switches) {
    // What a group can enable is read as if enabled; the resolver has the last word.
    const mayBeOn = (node: Node): boolean =>
      switches.isOn(node) ||
      (node.owner?.kind === 'command' &&
        node.owner.groups.some(({ enables }) => enables.includes(node)));
    // V8 keeps a function that is assigned straight to a property until a full collection.
    this.mayBeOn = mayBeOn;
  }

  isOn(node: Node): boolean {
    const isAlwaysOn =
      node.kind === 'leaf' && node.owner.kind === 'command' && node.owner.groups.length === 0;
    return isAlwaysOn || isReachable(node, this.mayBeOn);
  }

  /** A command of this level or an outer one that `accept` lets start. */
  command(
    start: Frame,
    token: string,
    accept: (frame: Frame, command: CommandNode) => boolean,
  ): FoundCommand | undefined {
    for (let frame: Frame | undefined = start; frame; frame = frame.outer) {
      const chain =
        frame.command.commands.length > 0 ? this.chain(frame.command, token, frame) : undefined;
      // `a.b` may go through an `a` that is already in use.
      const passesThrough = chain && chain.length > 1 && frame.used.has(chain[0]!);
      if (chain && (passesThrough || accept(frame, chain[0]!))) return { frame, chain };
    }
    return undefined;
  }

  /** The characters that a word must start with to name a command, unless it may be any. */
  initials(start: Frame): string | undefined {
    let initials = QUOTES;
    for (let frame: Frame | undefined = start; frame; frame = frame.outer) {
      const names = this.literalNamesOf(frame.command);
      if (!names) return undefined;
      for (const name of names) initials += name.charAt(0);
    }
    return initials;
  }

  option(start: Frame, flag: string): FoundOption | undefined {
    for (let frame: Frame | undefined = start; frame; frame = frame.fallback) {
      const name = findFlag(frame.command, flag);
      if (name && this.isOn(name.leaf)) return { frame, name };
    }
    for (let frame: Frame | undefined = start; frame; frame = frame.fallback) {
      const name = findBuiltin(frame.command, flag);
      if (name) return { frame, name };
    }
    return flag.startsWith('--') && flag.includes('.')
      ? this.dotted(start, flag.slice(2))
      : undefined;
  }

  private dotted(start: Frame, long: string): FoundOption | undefined {
    for (let frame: Frame | undefined = start; frame; frame = frame.fallback) {
      const found = findInRecords(frame.command, long);
      if (found) return { frame, ...found };
    }
    for (let frame: Frame | undefined = start; frame; frame = frame.outer) {
      const found = this.below(frame.command, long);
      const first = found?.chain[0];
      if (first && (frame.admits(first) || frame.used.has(first))) return { frame, ...found };
    }
    for (let frame: Frame | undefined = start; frame; frame = frame.fallback) {
      const found = findMapKey(frame.command, long);
      if (found && this.isOn(found.name.leaf)) return { frame, ...found };
    }
    return undefined;
  }

  private below(
    level: CommandNode,
    long: string,
  ): (Omit<FoundOption, 'frame'> & { chain: CommandNode[] }) | undefined {
    const [head = '', rest = ''] = splitDotted(long) ?? [];
    const command = rest === '' ? undefined : this.named(level, head);
    if (!command) return undefined;
    const name = findFlag(command, dashed(rest)) ?? findFlag(command, `--${rest}`);
    const own =
      name && this.isOn(name.leaf)
        ? { name }
        : (findInRecords(command, rest) ?? findMapKey(command, rest));
    if (own) return { ...own, chain: [command] };
    const deeper = this.below(command, rest);
    return deeper && { ...deeper, chain: [command, ...deeper.chain] };
  }

  private chain(level: CommandNode, token: string, frame?: Frame): CommandNode[] | undefined {
    const whole = this.named(level, token, frame);
    if (whole) return [whole];
    if (!token.includes('.')) return undefined;
    const [head = '', rest = ''] = splitDotted(token) ?? [];
    const first = head === '' || token.endsWith('.') ? undefined : this.named(level, head, frame);
    const others = first && (rest === '' ? [] : this.chain(first, rest, frame?.used.get(first)));
    return others && [first, ...others];
  }

  /** Of commands that share a name, the first that is on and that `frame` has not used. */
  private named(level: CommandNode, word: string, frame?: Frame): CommandNode | undefined {
    const { commands } = level;
    if (this.literalNamesOf(level)?.has(word) === false) return undefined;
    const exact = commands.filter((command) =>
      command.typedNames.some((name) => sameLoosely(word, name, command.grammar)),
    );
    const enabled = exact.filter((command) => this.isOn(command));
    if (exact.length > 0)
      return (
        enabled.find((command) => !frame?.used.has(command)) ??
        enabled.find((command) => frame?.admits(command)) ??
        enabled[0]
      );
    const begun = this.begunBy(level, word);
    return begun.length === 1 ? begun[0] : undefined;
  }

  /** The only words that can name a command of `level`; `undefined` if some match loosely. */
  private literalNamesOf(level: CommandNode): ReadonlySet<string> | undefined {
    const known = this.literalNames.get(level);
    if (known || this.literalNames.has(level)) return known;
    const isLoose = level.commands.some(
      ({ grammar }) => grammar.ignoreCase || grammar.ignoreUnderscore || grammar.prefixMatching,
    );
    const names = isLoose
      ? undefined
      : new Set(level.commands.flatMap(({ typedNames }) => typedNames));
    this.literalNames.set(level, names);
    return names;
  }

  /** The commands that `word` is a prefix of, under `prefixMatching`. */
  begunBy({ commands }: CommandNode, word: string): CommandNode[] {
    return commands.filter((command) => {
      const { grammar, names } = command;
      if (!grammar.prefixMatching || word === '' || !this.isOn(command)) return false;
      const strip = (text: string): string =>
        grammar.ignoreUnderscore ? text.replaceAll('_', '') : text;
      return names.some((name) =>
        sameLoosely(strip(word), strip(name).slice(0, strip(word).length), grammar),
      );
    });
  }
}
