'use late';

// Text that reads, but that people write with another meaning too. Each warning says how to write
// both, and quotes no more of the text than a unit's name.
import type { ParseContext } from './type.js';

/** Schemes whose addresses hold an `@` or a number without `//`. */
const SCHEME_WITHOUT_HOST =
  /^(?:mailto|sips?|xmpp|acct|im|pres|news|mid|cid|tag|urn|data|blob|jdbc|pkg|npm|jsr|tel|sms|geo|doi):/i;

export function doubtSizeSuffix(suffix: string, context: ParseContext): void {
  const prefix = suffix.toUpperCase();
  const decimal = prefix === 'K' ? 'kB' : `${prefix}B`;
  context.warn(
    `is counted by 1000, though many programs count a bare ${prefix} by 1024: write ${decimal} for 1000, or ${prefix}iB for 1024`,
    '',
  );
}

/** `units` are those of a duration's parts, in order. Months would come first, before days. */
export function doubtMinutes(units: readonly string[], context: ParseContext): void {
  const [first = '', next = ''] = units;
  const mayBeMonths =
    first === 'M' ? !/^(?:s|ms|mil)/i.test(next) : first === 'm' && /^[dw]/i.test(next);
  if (mayBeMonths) {
    context.warn(
      `has ${first} where months would stand, which is read as minutes: write min for minutes, or give months in days`,
      '',
    );
  }
}

/** `typed` matched the unit `name` only regardless of case, which tells mega from milli and bytes from bits. */
export function doubtUnitCase(
  typed: string,
  name: string,
  units: Readonly<Record<string, number>>,
  context: ParseContext,
): void {
  const names = Object.keys(units);
  const stem = name.slice(1);
  const bit = /^(?:[kmgtp]i?)?b(?:ps|\/s)?$/i.test(name) ? name.search(/b/i) : -1;
  // Alone, an m that is no metre is milli or a minute.
  const isLoneM = name === 'm' && units.m !== 1 && !names.some((other) => /.m$/.test(other));
  const hasPrefix =
    isLoneM ||
    /^[mMpP][A-Z]/.test(name) ||
    (/^[mp]./i.test(name) && names.some((other) => other !== name && other.endsWith(stem)));
  // Who writes `mhz` for MHz or `MS` for ms means nothing by the case, and there are no millibytes.
  const isCareless =
    stem === stem.toLowerCase()
      ? !isLoneM && typed === typed.toUpperCase()
      : typed === typed.toLowerCase();
  const swapsPrefix = hasPrefix && bit < 0 && !isCareless && typed[0] !== name[0];
  const swapsBits =
    bit >= 0 && typed[bit] !== name[bit] && /[A-Z]/.test(typed) && /[A-Z]/.test(name);
  if (!swapsPrefix && !swapsBits) return;
  context.warn(
    `is read in ${name}, though in its own letter case the unit is another: write ${name} if that is meant, or else convert it to one of ${names.join(', ')}`,
    '',
  );
}

/** `date` was given with a time and no offset. */
export function doubtTimeZone(date: Date, context: ParseContext): void {
  if (date.getTimezoneOffset() === 0) return;
  context.warn('is read as UTC, not as local time: add Z for UTC, or an offset such as +01:00', '');
}

type Doubt = readonly [pattern: RegExp, message: string];

function warnOfFirst(doubts: readonly Doubt[], text: string, context: ParseContext): void {
  const found = doubts.find(([pattern]) => pattern.test(text));
  if (found) context.warn(found[1], '');
}

export function doubtUrl(text: string, context: ParseContext): void {
  if (SCHEME_WITHOUT_HOST.test(text)) return;
  const doubts: Doubt[] = [
    [
      /^[a-z]:(?:\\|\/(?!\/))/i,
      'has a drive letter, which is read as the scheme: put file:/// before a path, or // after a scheme',
    ],
    [
      /^(?!https?:|wss?:|ftp:|file:)[^:]+:(?!\/)[^@]*@/i,
      'is read with its first word as the scheme: if that is a user name, put a scheme such as https:// before it; if not, write @ as %40',
    ],
    [
      /^[^:]+:\d+[?#,;]/,
      'is read with its first word as the scheme: if that is a host, put a scheme such as https:// before it; if not, put / after the colon',
    ],
    [
      /^[^:]+:\/\/[^/?#@:]*:\d*[#?][^/=]*@/,
      'is read with its user name as the host: in a password write # as %23 and ? as %3F, or else put / after the port',
    ],
    [
      /^(?!https?:)[^:]+:\/\/[^/?#@:.]*:\d*\/[^/?@]+@/i,
      'is read with its user name as the host: in a password write / as %2F, or else write @ as %40',
    ],
    [
      /^[^:]+:\/\/[^/?#@:]*:[^/?#@]*@[^/?#@.]*[#?][^/=]*@/,
      'is read with a part of its password as the host: in a password write # as %23 and ? as %3F, or else put / after the host',
    ],
    [/^[^:]+:\/\/https?:?\/\//i, 'has two schemes, and the second is read as the host: remove one'],
    [
      /^[^:]+:\/\/[^?#]*[,;\s][a-z][a-z\d+]*:\/\//i,
      'is read as one URL, though it looks like several: give each by itself, or write what parts them as %2C, %3B or %20',
    ],
  ];
  warnOfFirst(doubts, text, context);
}

export function doubtPath(text: string, context: ParseContext): void {
  const orLiterally = 'or put ./ before a file or folder of that name';
  const doubts: Doubt[] = [
    [
      /^(?:\$[A-Z_]\w*|\$\{\w+\}|%[A-Za-z_]\w*%|%[A-Za-z])(?:[/\\]|$)/,
      `starts with a variable, which is not expanded here: write the path out (~ is the home folder), ${orLiterally}`,
    ],
    [/^~[a-z][\w-]*\//i, `is not read as a user's home folder: write the path out, ${orLiterally}`],
    [
      /^[a-z][a-z\d+]+:\/\//i,
      `is read as a relative path, not as a URL: give a path, ${orLiterally}`,
    ],
    [
      /^-\//,
      `starts with a dash, which is read as a folder and not as optional: remove it, ${orLiterally}`,
    ],
    [
      /^-$/,
      `is read as a file, not as standard input or output: give /dev/stdin or /dev/stdout, ${orLiterally}`,
    ],
  ];
  warnOfFirst(doubts, text, context);
}
