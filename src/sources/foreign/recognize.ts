import type { Issue } from '../../base/errors.js';
import type { Format } from '../../base/format.js';
import { printable } from '../../base/text.js';
import { chooseFormat, type ScannedFormat } from '../../formats/formats.js';
import type { Attempt, Evidence } from './evidence.js';

const YAML_PAIR = /^\s*(?:- +)?(?:[\w$./-]+|"[^"]*"|'[^']*'):(?:\s|$)/;
const YAML_MARK = /^(?:---|%YAML|\s*-)(?:\s|$)/;
const COLON_PAIR = /^\s*([\w.-]+)\s*:/;
const SPACED_PAIR = /^\s*([\w.-]+)[ \t]+(?![-+?.|]=)[^\s=:#;]/;

/** A text's real format, or why the app cannot read it. */
export type Verdict = { readonly format: Format } | { readonly refusal: Issue } | undefined;

function isYaml(evidence: Evidence): boolean {
  const { name, lines, keyLines, attempt } = evidence;
  // Where the scanner gave up, its items do not tell which lines are inside a string.
  const stated =
    attempt.issues.length > 0
      ? lines.filter((line) => !/^\s*(?:[#;]|$)/.test(line))
      : keyLines.map(({ text }) => text);
  const pairs = stated.filter((line) => YAML_PAIR.test(line)).length;
  const marks = stated.filter((line) => YAML_MARK.test(line)).length;
  const set = keyLines.filter(({ item, indent }) => indent === 0 && evidence.sets(item)).length;
  if (/\.ya?ml$/i.test(name))
    return pairs + marks > set || (set === 0 && /^\s*\{/.test(stated[0] ?? ''));
  const outer = stated.filter((line) => /^\S/.test(line));
  const fitting = outer.filter((line) => YAML_PAIR.test(line) || YAML_MARK.test(line));
  return set === 0 && pairs > 0 && fitting.length * 2 > outer.length && !/^\[/.test(outer[0] ?? '');
}

/** INI whose keys end in a colon, as Python's may. */
function isColonIni(evidence: Evidence): boolean {
  const { name, lines, keyLines } = evidence;
  // Indented below a `key:`, brackets are YAML's: a list, or a line of a block of text.
  const isInYaml =
    YAML_PAIR.test(keyLines[0]?.text ?? '') &&
    keyLines[0]!.indent === 0 &&
    !lines.some((line) => line.startsWith('['));
  const hasHeader = evidence.hasHeader && !isInYaml;
  const isFlat = (): boolean => keyLines.every(({ text }) => !/^\s|^-|:\s*$/.test(text));
  const mayBeIni = hasHeader || (/\.(?:cfg|cnf|conf|properties)$/i.test(name) && isFlat());
  return (
    mayBeIni &&
    !/\.(?:toml|ya?ml)$/i.test(name) &&
    keyLines.some(({ text, item }) => {
      const key = COLON_PAIR.exec(text)?.[1];
      return key !== undefined && evidence.isOption(key, item.parents);
    })
  );
}

function refusalOf(evidence: Evidence, first: string): string | undefined {
  const { name, keyLines } = evidence;
  if (first.startsWith('<')) return 'is XML or HTML, for which the app has no format: write TOML';
  if (/\.[cm]?[jt]s$/i.test(name) && keyLines.length > 0)
    return 'is a program, which is never run: write its settings as TOML or JSON';
  const spaced = keyLines.flatMap(({ text }) => SPACED_PAIR.exec(text)?.[1] ?? []);
  const isMost = spaced.length * 2 > keyLines.length;
  if (isMost && spaced.filter((key) => key === 'export').length * 2 > keyLines.length)
    return 'sets variables, as a .env file does: remove each export, or the app can name it in env.dotenv';
  return isMost && spaced.some((key) => evidence.isOption(key))
    ? "has a blank as the separator of keys and values: write key = value, or the app can use the format ini({ valueSeparator: ' ' })"
    : undefined;
}

/** Tells a file that is plainly not in the format which was assumed for it. */
export function recognize(
  evidence: Evidence,
  assumed: ScannedFormat,
  formats: readonly Format[] = [],
  attempt: (format: Format) => Attempt,
): Verdict {
  const { name, lines, attempt: read } = evidence;
  const refuse = (reason: string): Verdict => ({
    refusal: { code: 'syntax', message: `${printable(name)} ${reason}` },
  });
  const own = (extension: string): Format | undefined =>
    formats.find(({ extensions }) => extensions?.includes(extension));
  const isYamlName = /\.ya?ml$/i.test(name);
  const setsNothing = !read.items.some((item) => item.inputs.length > 0 && evidence.sets(item));
  const first = lines.find((line) => line.trim() !== '')?.trim() ?? '';
  if (/^(?:\{|\/[/*])/.test(first) && lines.some((line) => /^\s*\{|\*\/\s*\{/.test(line))) {
    const format = own('.json') ?? chooseFormat('json');
    if ((setsNothing && !isYamlName) || attempt(format).issues.length === 0) return { format };
  }
  if (assumed.syntax.family === 'toml') {
    if (isColonIni(evidence)) return { format: chooseFormat('ini') };
    if (isYaml(evidence)) {
      const format = own('.yaml') ?? own('.yml');
      if (format) return { format };
      return refuse(
        'is YAML, for which the app has no format: write it as TOML (key = value), or the app can add yaml() from optlayer/yaml to config.formats',
      );
    }
  }
  const reason = setsNothing ? refusalOf(evidence, first) : undefined;
  return reason === undefined ? undefined : refuse(reason);
}
