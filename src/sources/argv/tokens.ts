import type { Name } from '../../tree/nodes.js';
import { isFlag } from '../../tree/query.js';
import type { Frame } from './frame.js';
import type { FoundCommand, FoundOption, Lookup } from './lookup.js';

const DASH = 45;
const SLASH = 47;
const EQUALS = 61;

export type TokenClass = 'separator' | 'long' | 'short' | 'windows' | 'end' | 'word' | FoundCommand;

/** One option as typed; a bundle such as `-abc` holds several. */
export interface OptionToken {
  readonly flag: string;
  /** `undefined` for a name that nothing has. */
  readonly found: FoundOption | undefined;
  readonly value: string | undefined;
}

const admitted = (frame: Frame, command: Frame['command']): boolean => frame.admits(command);

function firstLetter(text: string): string {
  return String.fromCodePoint(text.codePointAt(0)!);
}

/** The index after the words from `start` on. The first character shows most of them to be words. */
export function endOfWords(
  lookup: Lookup,
  frame: Frame,
  args: readonly string[],
  start: number,
): number {
  const initials = lookup.initials(frame);
  const mayBeMore = new Uint8Array(128).fill(initials === undefined ? 1 : 0);
  for (const character of `-/+${initials ?? ''}`) mayBeMore[character.charCodeAt(0)] = 1;
  let end = start;
  for (; end < args.length; end++) {
    const token = args[end]!;
    if (mayBeMore[token.charCodeAt(0)] !== 0 && classify(lookup, frame, token) !== 'word') break;
  }
  return end;
}

export function classify(lookup: Lookup, frame: Frame, token: string): TokenClass {
  if (token.charCodeAt(0) === DASH) {
    if (token === '--') return 'separator';
    if (token.charCodeAt(1) === DASH)
      return token.charCodeAt(2) > EQUALS || /^--[^\s=-]/.test(token) ? 'long' : 'word';
    if (!/^-\S/.test(token)) return 'word';
    const isNumber =
      /^-\.?\d/.test(token) &&
      !lookup.option(frame, token.slice(0, 2)) &&
      !lookup.option(frame, token);
    return isNumber ? 'word' : 'short';
  }
  const command = lookup.command(frame, token, admitted);
  if (command) return command;
  if (
    token.charCodeAt(0) === SLASH &&
    frame.command.grammar.windowsStyle &&
    /^\/[^\s:-]/.test(token)
  )
    return 'windows';
  return token === '++' && frame.parent ? 'end' : 'word';
}

export function takesValue({ leaf }: Name): boolean {
  return !isFlag(leaf);
}

function peel(lookup: Lookup, frame: Frame, token: string): OptionToken[] {
  const parts: OptionToken[] = [];
  for (let at = 1; at < token.length;) {
    const flag = `-${firstLetter(token.slice(at, at + 2))}`;
    const found = lookup.option(frame, flag);
    at += flag.length - 1;
    const hasEquals = token[at] === '=';
    if (found && !hasEquals && !takesValue(found.name)) {
      parts.push({ flag, found, value: undefined });
      continue;
    }
    const rest = token.slice(at + Number(hasEquals && !!found));
    parts.push({ flag, found, value: rest === '' && !hasEquals ? undefined : rest });
    break;
  }
  return parts;
}

export function optionsIn(
  lookup: Lookup,
  frame: Frame,
  token: string,
  kind: 'long' | 'short' | 'windows',
): OptionToken[] {
  const at = token.indexOf(kind === 'windows' ? ':' : '=');
  const flag = at < 0 ? token : token.slice(0, at);
  const value = at < 0 ? undefined : token.slice(at + 1);
  if (kind === 'windows') {
    const bare = flag.slice(1);
    return [
      { flag, value, found: lookup.option(frame, `--${bare}`) ?? lookup.option(frame, `-${bare}`) },
    ];
  }
  const found = kind === 'long' || flag.length > 2 ? lookup.option(frame, flag) : undefined;
  return kind === 'long' || found ? [{ flag, found, value }] : peel(lookup, frame, token);
}
