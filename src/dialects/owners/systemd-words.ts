// The keys of systemd that take several words in one line, as "Quoting" in systemd.syntax(7) has them.
import { configError } from '../../base/errors.js';
import { divide } from '../rules.js';

const UNITS =
  'Wants|Requires|Requisite|BindsTo|PartOf|Upholds|Conflicts|Before|After|On(?:Failure|Success)|(?:Wanted|Required|Upheld)By|Also|Alias|JoinsNamespaceOf|Propagates(?:Reload|Stop)To|(?:Reload|Stop)PropagatedFrom|Sockets';
const WORDS =
  'SupplementaryGroups|CapabilityBoundingSet|AmbientCapabilities|RestrictAddressFamilies|SystemCall(?:Filter|Architectures)|IPAddress(?:Allow|Deny)|(?:Success|RestartPrevent|RestartForce)ExitStatus|(?:Fallback)?(?:DNS|NTP)|Domains|RestrictNamespaces|CPUAffinity|(?:Original)?Name|NamePolicy|MACAddress|Driver';
const QUOTABLE =
  '(?:Pass|Unset)?Environment|Documentation|RequiresMountsFor|(?:ReadWrite|ReadOnly|Inaccessible|Exec|NoExec)Paths|(?:Runtime|State|Cache|Logs|Configuration)Directory|Bind(?:ReadOnly)?Paths|TemporaryFileSystem|Symlinks';

/** A backslash in the name of a unit is part of the name. */
export const PLAIN_WORDS = new RegExp(`^(?:${UNITS}|${WORDS})$`);
export const QUOTED_WORDS = new RegExp(`^(?:${QUOTABLE})$`);

const ESCAPE = /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|([0-7]{3})|([^]))/y;
const LETTERS: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  s: ' ',
  t: '\t',
  v: '\v',
  '\\': '\\',
  '"': '"',
  "'": "'",
};

function unescaped([, hex, unicode, octal, letter]: RegExpExecArray): string {
  const code = octal ? parseInt(octal, 8) : parseInt(hex ?? unicode ?? '', 16);
  // Past ASCII, \x and octal give single bytes, which text cannot hold.
  if (code > 0 && (code < 0x80 || unicode)) return String.fromCharCode(code);
  if (letter && letter in LETTERS) return LETTERS[letter]!;
  throw configError('syntax', 'has an escape that cannot be read: write \\\\ for a backslash');
}

/** Only `Environment` has C's escapes; elsewhere a backslash protects the next character. */
export function wordsOf(text: string, hasEscapes: boolean): string[] {
  divide(text, /[ \t]+/);
  const words: string[] = [];
  const run = /[^ \t"'\\]+|[^]/y;
  let word: string | undefined;
  let quote: string | undefined;
  for (let found; (found = run.exec(text)?.[0]);) {
    if (found === '\\' && run.lastIndex < text.length) {
      ESCAPE.lastIndex = run.lastIndex - 1;
      const escape = ESCAPE.exec(text)!;
      word = (word ?? '') + (hasEscapes ? unescaped(escape) : escape[0].slice(1));
      run.lastIndex = ESCAPE.lastIndex;
    } else if (found === quote) quote = undefined;
    else if (!quote && (found === '"' || found === "'")) [quote, word] = [found, word ?? ''];
    else if (quote || (found !== ' ' && found !== '\t')) word = (word ?? '') + found;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  if (quote) throw configError('syntax', `has a quote that is not closed: end it with ${quote}`);
  return word === undefined ? words : [...words, word];
}

export function asWord(text: string): string {
  return /[ \t"'\\]/.test(text) ? `"${text.replace(/["\\]/g, '\\$&')}"` : text;
}
