'use late';

import { didYouMean, type Suggest } from '../../base/suggest.js';
import { clip, listOf, printable, quote } from '../../base/text.js';
import { dashed, findBuiltin, findFlag } from '../../tree/names.js';
import type { CommandNode } from '../../tree/nodes.js';
import {
  displayName,
  flagsOf,
  isBooleanFlag,
  isOffered,
  isOnCommandLine,
  lineageOf,
} from '../../tree/query.js';
import type { Frame } from './frame.js';
import type { Lookup } from './lookup.js';

function offeredFlags(start: Frame): string[] {
  const flags: string[] = [];
  for (let frame: Frame | undefined = start; frame; frame = frame.fallback) {
    const { command } = frame;
    for (const { flag, leaf, standsFor } of command.flags.values())
      if (!standsFor && isOffered(leaf)) flags.push(flag);
    for (const { names } of command.builtins) flags.push(...names.map(({ flag }) => flag));
  }
  return flags;
}

function has(command: CommandNode, flag: string): boolean {
  return !!(findFlag(command, flag) ?? findBuiltin(command, flag));
}

/** How to turn off the flag that an unknown `--no-NAME` names. */
function negationAdvice(start: Frame, flag: string): string | undefined {
  const [, long] = /^--(?:no|disable|without)-(.+)/.exec(flag) ?? [];
  for (let frame: Frame | undefined = start; long && frame; frame = frame.fallback) {
    const name = findFlag(frame.command, dashed(long));
    if (!name || name.negated || !isBooleanFlag(name.leaf) || !isOffered(name.leaf)) continue;
    const negation = flagsOf(name.leaf).find(({ negated }) => negated)?.flag;
    if (negation) return `write ${negation}`;
    if (name.leaf.settings.override !== false) return `write ${name.flag}=false`;
  }
  return undefined;
}

/** How to set the option that would have this flag, but for `argv: false`. */
function otherWay({ leaves }: CommandNode, flag: string): string | undefined {
  const leaf = leaves.find((one) => !isOnCommandLine(one) && one.names[0]!.flag === flag);
  if (!leaf || !isOffered(leaf) || !(leaf.variable ?? leaf.configurable)) return undefined;
  return `set ${displayName(leaf)} ${leaf.variable ? 'instead' : 'in a config file'}`;
}

/** `whole` is the token's name if it were one long name: `-verbose`. `safe` is `flag` less any secret. */
export function explainUnknownOption(
  frame: Frame,
  flag: string,
  whole: string,
  safe: string,
  suggest: Suggest,
): string {
  const { command } = frame;
  const shown = printable(clip(safe));
  if (has(command, flag)) return `${shown} is not available here: its group is disabled`;
  const lineage = lineageOf(command);
  const outer = lineage.findLastIndex((level) => has(level, flag));
  if (outer >= 0)
    return `${command.name} has no option ${shown}: put it before ${lineage[outer + 1]!.name}`;
  const advice = negationAdvice(frame, flag) ?? otherWay(command, flag);
  if (advice) return `unknown option ${shown}: ${advice}`;
  const suggestion = suggest(whole.replace(/^\/|^-(?!-)(?=..)/, '--'), () => offeredFlags(frame));
  const exact = has(command, `-${whole}`) ? `-${whole}` : undefined;
  const inner =
    (exact ?? suggestion)
      ? undefined
      : command.commands.find((child) => isOffered(child) && findFlag(child, flag));
  return `unknown option ${shown}${inner ? `: it belongs after ${inner.name}` : didYouMean(exact ?? suggestion, whole)}`;
}

/** `masked` keeps the word out, as it may be part of a secret. */
export function explainExtraWord(
  lookup: Lookup,
  frame: Frame,
  word: string,
  masked: boolean,
  suggest: Suggest,
): string {
  const { command } = frame;
  const begun = lookup.begunBy(command, word).map(({ name }) => name);
  if (begun.length > 1) return `${quote(word)} is ambiguous: it could be ${listOf(begun)}`;
  const levels = lineageOf(command).flatMap(({ commands }) => commands);
  const named = levels.find(({ names }) => names.includes(word));
  if (named) {
    const reason = lookup.isOn(named) ? 'no further command can be used here' : 'it is disabled';
    return `the command ${printable(word)} is not available: ${reason}`;
  }
  const suggestion = suggest(word, () => levels.filter(isOffered).flatMap(({ names }) => names));
  if (masked)
    return `unexpected argument (not shown, as it may be a secret)${didYouMean(suggestion)}`;
  const offered = command.commands.filter(isOffered).map(({ name }) => name);
  if (offered.length === 0 || command.positionals.length > 0)
    return `unexpected argument ${quote(word)}${didYouMean(suggestion)}`;
  return `unknown command ${quote(word)}${didYouMean(suggestion) || `: use ${listOf(offered)}`}`;
}
