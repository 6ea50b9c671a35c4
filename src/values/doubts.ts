// Text that reads, but that people write with another meaning too. Each warning says how to write
// both, and quotes no more of the text than a unit's name.
import type { ParseContext } from './type.js';

/** Schemes whose addresses hold a user and a host without `//`. */
const SCHEME_WITH_USER =
  /^(?:mailto|sips?|xmpp|acct|im|pres|news|mid|cid|tag|urn|data|blob|jdbc|pkg|npm|jsr|file|https?|wss?|ftp):/i;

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
  names: readonly string[],
  context: ParseContext,
): void {
  const stem = name.slice(1);
  const bit = /^(?:[kmgtp]i?)?b(?:ps|\/s)?$/i.test(name) ? name.search(/b/i) : -1;
  const hasPrefix =
    /^[mMpP][A-Z]/.test(name) ||
    (/^[mp]./i.test(name) && names.some((other) => other !== name && other.endsWith(stem)));
  // Who writes `mhz` for MHz means nothing by the case, and there are no millibytes.
  const isCareless = typed === typed.toLowerCase() && stem !== stem.toLowerCase();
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

export function doubtUrl(text: string, context: ParseContext): void {
  const warn = (message: string): void => context.warn(message, '');
  if (/^[a-z]:(?:\\|\/(?!\/))/i.test(text)) {
    warn(
      'has a drive letter, which is read as the scheme: put file:/// before a path, or // after a scheme',
    );
  } else if (/^[^:]+:(?!\/)[^@]*@/.test(text) && !SCHEME_WITH_USER.test(text)) {
    warn(
      'is read with its first word as the scheme: if that is a user name, put a scheme such as https:// before it; if not, write @ as %40',
    );
  } else if (/^[^:]+:\/\/[^/?#@:]*:\d*[#?][^/=]*@/.test(text)) {
    warn(
      'is read with its user name as the host: in a password write # as %23 and ? as %3F, or else put / after the port',
    );
  } else if (/^[^:]+:\/\/[^?#,]*, ?(?:https?|wss?):\/\//i.test(text)) {
    warn('is read as one URL, though it looks like several: give one, or write its comma as %2C');
  }
}

export function doubtPath(text: string, context: ParseContext): void {
  if (!/^(?:\$[A-Z_]\w*|\$\{\w+\}|%[A-Za-z_]\w*%)(?:[/\\]|$)/.test(text)) return;
  context.warn(
    'starts with a variable, which is not expanded here: write the path out (~ is the home folder), or put ./ before a folder of that name',
    '',
  );
}
