import { append, toArray } from '../base/objects.js';
import type { CommandNode, LeafNode, Name } from './nodes.js';
import { isFlag, isOnCommandLine } from './query.js';
import { mistake } from './settings-check.js';

const ALIAS = /\s*(!?)(--?[^\s=,{}-][^\s=,{}]*)(?:\{([^}]*)\})?\s*(?:,|$)/y;
const USABLE_KEY = /^[^\s=-][^\s=]*$/;

export interface Looseness {
  readonly ignoreCase?: boolean | undefined;
  readonly ignoreUnderscore?: boolean | undefined;
}

export function parseAliases(
  leaf: LeafNode,
  aliases: string | readonly string[] | undefined,
): Name[] {
  const names: Name[] = [];
  for (const text of toArray(aliases)) {
    for (ALIAS.lastIndex = 0; ALIAS.lastIndex < text.length;) {
      const [, bang, flag, value] = ALIAS.exec(text) ?? [];
      if (flag === undefined)
        mistake(leaf.path, `the alias "${text}" is not a list such as "-p,--listen"`);
      if ((bang || value !== undefined) && !isFlag(leaf)) {
        mistake(leaf.path, `only a flag's alias can be negated or carry a value: "${text}"`);
      }
      const negated = bang === '!' || value === 'false';
      names.push({ leaf, flag, negated, value: value ?? (negated ? 'false' : undefined) });
    }
  }
  return names;
}

export function isShort(flag: string): boolean {
  return (
    flag[1] !== '-' && (flag.length === 2 || (flag.length === 3 && flag.codePointAt(1)! > 0xffff))
  );
}

/** `--name`, or `-n` for one letter. */
export function dashed(name: string): string {
  return name.length <= 2 && isShort(`-${name}`) ? `-${name}` : `--${name}`;
}

/** The key under which loose spellings are filed; `sameLoosely` then decides. */
function looseKey(flag: string): string {
  return flag.toLowerCase().replace(/_|(?<=[^-])-/g, '');
}

export function sameLoosely(
  typed: string,
  name: string,
  { ignoreCase, ignoreUnderscore }: Looseness,
): boolean {
  const [a, b] = ignoreCase ? [typed.toLowerCase(), name.toLowerCase()] : [typed, name];
  if (a === b || !ignoreUnderscore) return a === b;
  return a.replaceAll('_', '') === b.replaceAll('_', '') || a.replaceAll('_', '-') === b;
}

function loosenessOf({ settings, owner }: LeafNode): Looseness {
  const inherited: Looseness = owner.kind === 'command' ? owner.grammar : {};
  return {
    ignoreCase: settings.ignoreCase ?? inherited.ignoreCase,
    ignoreUnderscore: settings.ignoreUnderscore ?? inherited.ignoreUnderscore,
  };
}

function findLoosely(command: CommandNode, typed: string): Name | undefined {
  if (command.looseFlags.size === 0) return undefined;
  return command.looseFlags
    .get(looseKey(typed))
    ?.find((name) => sameLoosely(typed, name.flag, loosenessOf(name.leaf)));
}

export function findFlag(command: CommandNode, typed: string): Name | undefined {
  return command.flags.get(typed) ?? findLoosely(command, typed);
}

export function findBuiltin(command: CommandNode, typed: string): Name | undefined {
  for (const leaf of command.builtins) {
    const name = leaf.names.find(({ flag }) => sameLoosely(typed, flag, command.grammar));
    if (name) return name;
  }
  return undefined;
}

function clash(name: Name, other: Name): never {
  mistake(name.leaf.path, `${name.flag} clashes with ${other.flag} of ${other.leaf.path}`);
}

function register(name: Name): void {
  const { owner } = name.leaf;
  const taken = owner.flags.get(name.flag);
  if (taken) clash(name, taken);
  owner.flags.set(name.flag, name);
}

/** Gives a new leaf its names, and files them with its owner. */
export function nameLeaf(leaf: LeafNode): void {
  const { owner, names } = leaf;
  const long = leaf.parent.flagPrefix + leaf.name;
  names.push({ leaf, flag: dashed(long), value: undefined, negated: false });
  let keyIsFlag = leaf.role !== 'positional' && USABLE_KEY.test(long);
  if (leaf.settings.alias !== undefined) {
    for (const alias of parseAliases(leaf, leaf.settings.alias)) {
      if (alias.flag === names[0]!.flag) {
        names[0] = alias;
        keyIsFlag = true;
      } else names.push(alias);
      const singleDash = alias.flag[1] !== '-' && !isShort(alias.flag);
      if (singleDash && owner.kind === 'command' && !owner.grammar.singleDashLong) {
        mistake(leaf.path, `${alias.flag} needs two dashes, or singleDashLong: true`);
      }
    }
  }
  if (!isOnCommandLine(leaf)) return;
  for (let index = keyIsFlag ? 0 : 1; index < names.length; index++) register(names[index]!);
}

/** Whether its key gives it a name on the command line. */
export function hasOwnFlag(leaf: LeafNode): boolean {
  // Variants share the flag of a key that they share.
  return (
    isOnCommandLine(leaf) && leaf.owner.flags.get(leaf.names[0]!.flag)?.leaf.path === leaf.path
  );
}

function isLoose({ ignoreCase, ignoreUnderscore }: Looseness): boolean {
  return !!(ignoreCase || ignoreUnderscore);
}

export function hasLooseFlags({ grammar, leaves }: CommandNode): boolean {
  return isLoose(grammar) || leaves.some(({ settings }) => isLoose(settings));
}

/** Files the names that ignore case or underscores, once all of a command's names are known. */
export function registerLooseFlags(command: CommandNode): void {
  for (const name of command.flags.values()) {
    if (isLoose(loosenessOf(name.leaf))) append(command.looseFlags, looseKey(name.flag), name);
  }
  for (const name of command.flags.values()) {
    if (name.standsFor) continue;
    const other = command.looseFlags
      .get(looseKey(name.flag))
      ?.find(
        ({ leaf, flag, standsFor }) =>
          leaf !== name.leaf && !standsFor && sameLoosely(name.flag, flag, loosenessOf(leaf)),
      );
    if (other) clash(name, other);
  }
}
