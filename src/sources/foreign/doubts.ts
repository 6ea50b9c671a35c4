import type { Warning } from '../../base/errors.js';
import { DOUBLE_SEPARATOR, DOUBLE_SEPARATOR_DOUBT } from '../../base/slips.js';
import type { ScannedFormat } from '../../formats/formats.js';
import { EQUALS } from '../../formats/scanner/cursor.js';
import type { Evidence, KeyLine } from './evidence.js';

/** A program whose files are known by their names. */
interface Owner {
  readonly names: RegExp;
  readonly format: string;
  /** An unquoted value, with the rest of its line, that it reads in another way. */
  readonly differs?: RegExp;
  /** Quotes are part of its values. */
  readonly keepsQuotes?: boolean;
  /** The values that replace those of the same key above them, instead of adding to a list. */
  readonly replaces?: RegExp;
}

const OWNERS: readonly Owner[] = [
  {
    names: /\.(?:service|socket|timer|mount|target|slice|network|netdev)$/,
    format: 'systemd()',
    differs: /\s[#;]/,
    replaces: /^$/,
  },
  {
    names: /\.properties$/,
    format: 'properties()',
    differs: /\s[#;]|\\./,
    keepsQuotes: true,
    replaces: /^/,
  },
  {
    names: /\.git(?:config|modules)$|git[/\\]config$/,
    format: 'gitConfig()',
    differs: /^(?:(?!\s[#;]).)*?(?:\S[#;]|"|\\.)/,
  },
  {
    names: /(?:php[\w.-]*|\.user)\.ini$/,
    format: 'phpIni()',
    differs: /^[^;]*[^\s;];|^[^;]*\s#/,
    replaces: /^/,
  },
  {
    names: /(?:setup\.cfg|(?:tox|pytest|mypy)\.ini|\.(?:flake8|pylintrc|coveragerc|pypirc))$/,
    format: 'configparser()',
  },
];

export function ownerOf(name: string): Owner | undefined {
  return OWNERS.find(({ names }) => names.test(name.slice(-100)));
}

export function useFormat(format: string): string {
  return `the app can use the format ${format} from optlayer/dialects`;
}

/** Whether a line could be meant as a key of its own. */
function isPlausibleKey(evidence: Evidence, { item, text }: KeyLine): boolean {
  return item.bare
    ? evidence.sets(item)
    : /^\s*(?:\w[\w .-]*|["'].*["'])(?:\[.*\])?\s*[=:](?!=|\/\/)/.test(text.slice(0, 256));
}

function continuationDoubt(
  evidence: Evidence,
  line: KeyLine,
  next: KeyLine,
  owner: Owner | undefined,
): string | undefined {
  const { item, number, indent } = line;
  const [value] = item.inputs;
  if (!item.split || typeof value !== 'string') return undefined;
  const between = evidence.lines.slice(number, next.number - 1);
  if (between.some((text) => /^\s*\[/.test(text))) return undefined;
  const isIndented = next.indent > indent;
  const isKey = isPlausibleKey(evidence, next);
  // `C:\data\` before a key is a folder.
  if (value.endsWith('\\') && (/(?:^|[\s,])\\$/.test(value) || isIndented || !isKey)) {
    const format =
      owner && owner.format !== 'configparser()' ? owner.format : 'systemd() or properties()';
    return `a backslash does not continue this value on the next line: join the lines, or quote a value that ends in one; or ${useFormat(format)}`;
  }
  const isOwnKey = isKey && (value !== '' || (evidence.sets(next.item) && !owner));
  if (!isIndented || isOwnKey || value.endsWith('\\')) return undefined;
  return `the indented lines below are read as keys, not as a continuation of this value: join them, or remove their indentation; or ${useFormat('configparser()')}`;
}

/** A line that names an option, but with another separator, so that all of it is one unknown key. */
function separatorDoubt(evidence: Evidence, { item, text }: KeyLine): string | undefined {
  const [, prefix, key, mark] =
    /^\s*(export\s+)?([\w.-]+)\s*([-+?.:|]?=|:|(?<=\s)[^\s#;])/.exec(text) ?? [];
  if (key === undefined || evidence.sets(item) || !evidence.isOption(key)) return undefined;
  if (prefix) return 'export is read as part of the key: remove it';
  if (mark === '+=')
    return '+= is no separator here: write key = value, again for each element of a list';
  if (mark!.length === 2) return `${mark} is no separator here: write key = value`;
  if (mark === ':')
    return 'a colon is no separator here: write key = value, or the app can use the format ini()';
  return item.bare ? 'a blank is no separator here: write key = value' : undefined;
}

/** Warns of each of the app's keys whose line another dialect would read in another way. */
export function doubtsAbout(evidence: Evidence, { syntax, isGuess }: ScannedFormat): Warning[] {
  const { keyLines, name } = evidence;
  const owner = isGuess ? ownerOf(name) : undefined;
  const seen = new Set<string>();
  const doubtAbout = (line: KeyLine, next: KeyLine | undefined): string | undefined => {
    const { item, text } = line;
    if (item.bare || !evidence.sets(item)) {
      const isHead = !item.bare && item.inputs[0] === '' && evidence.isSection(item.name);
      if (isHead && next && next.indent > line.indent)
        return 'indentation does not make a section: write a [header], or if this is YAML, the app can use yaml() from optlayer/yaml';
      return syntax.separator === EQUALS ? separatorDoubt(evidence, line) : undefined;
    }
    if (item.split && DOUBLE_SEPARATOR.test(text.slice(Math.max(0, text.search(/[:=]/)))))
      return DOUBLE_SEPARATOR_DOUBT;
    const rest = text.slice(item.origin.column! - 1, item.origin.column! + 4096);
    const key = [...item.parents, item.name].join('\n');
    const isRepeated = seen.has(key) && !/^[^=]*\]\s*=/.test(text);
    seen.add(key);
    if (isRepeated && owner?.replaces?.test(rest.trim()))
      return `to the program that owns such files, this line replaces those of its key above it: keep one, or ${useFormat(owner.format)}`;
    if (owner?.keepsQuotes && /^["']/.test(rest))
      return `to the program that owns such files, quotes are part of a value: remove them, or ${useFormat(owner.format)}`;
    return (
      (next && continuationDoubt(evidence, line, next, owner)) ??
      (item.split && owner?.differs?.test(rest)
        ? `this value's quotes, backslashes or comment marks mean something else to the program that owns such files: ${owner.keepsQuotes ? '' : 'quote it, or '}${useFormat(owner.format)}`
        : undefined)
    );
  };
  return keyLines.flatMap((line, index) => {
    const message = doubtAbout(line, keyLines[index + 1]);
    return message === undefined ? [] : { code: 'ambiguous', message, origin: line.item.origin };
  });
}
