'use late';

import { Budget, maxEntries, WEIGHT } from '../base/budget.js';
import { parse } from '../packages/dotenv.js';
import type { Origin } from '../base/item.js';
import { TYPOGRAPHIC_QUOTES } from '../base/slips.js';
import { Priority, type SourceContext } from '../base/source.js';
import { countIn, normalizeLineEnds, withoutBom } from '../base/text.js';
import { looksLikeWindowsPath } from '../base/windows-path.js';
import { statOf } from '../host/files.js';
import { locateFile } from '../host/paths.js';
import type { Tree } from '../tree/nodes.js';
import { readVariables, type VariableSource, variableSource, type VariablesRead } from './env.js';
import type { Expander } from './expansion/expander.js';
import { decodeText, lookForFile } from './text.js';

const ASSIGNMENT = /^\s*(?:export\s+)?([\w.-]+)(?:\s*=|:(?:\s|$))\s*/;
// Any letter may follow the backslash here, since dotenv refuses none.
const WINDOWS_PATH = /^"(?:[A-Za-z]:\\|\\\\[\w.$-]+\\|(?:\.\.?|~|%\w+%)\\)\w{2}/;
const QUOTED_PIECES = /^(?:"[^"]*"[\s,;]+"|'[^']*'[\s,;]+')/;
const FROM_BELOW =
  'takes the quoted text below it as its value: put that on the same line, or write "" for an empty value';

interface VariableLine {
  readonly origin: Origin;
  readonly length: number;
  /** It is in single quotes or backticks. */
  readonly isLiteral: boolean;
  /** Why it may not mean what its author thinks. */
  readonly doubt: string | undefined;
}

/** Where dotenv ends the quoted value that starts at `start`, or -1 if it reads it as unquoted. */
function quotedEnd(text: string, start: number): number {
  const followsValue = /[^\S\n]*(?:#|\n|$)/y;
  let end = -1;
  for (
    let at = text.indexOf(text[start]!, start + 1);
    at >= 0;
    at = text.indexOf(text[start]!, at + 1)
  ) {
    followsValue.lastIndex = at + 1;
    if (followsValue.test(text)) end = at + 1;
    if (text[at - 1] !== '\\') break;
  }
  return end;
}

/** dotenv looks for an opening quote past line ends too. */
function nextText(text: string, from: number): number {
  const space = /\s*/y;
  space.lastIndex = from;
  space.test(text);
  return space.lastIndex;
}

/** dotenv reads `\n` and `\r` in double quotes as line breaks, and keeps every other backslash. */
function doubtAboutQuoted(value: string): string | undefined {
  if (value[0] !== '"')
    return value.slice(1, -1).includes(`\\${value[0]}`)
      ? 'keeps the backslashes before its inner quotes: put it in another kind of quotes, without them'
      : undefined;
  const isPath = WINDOWS_PATH.test(value) || looksLikeWindowsPath(value.slice(1, -1));
  if (isPath && /\\[nr]/.test(value))
    return 'gains a line break from \\n or \\r: put a Windows path in single quotes, or type a line break as it is';
  if (/^"[A-Za-z]:\\\\/.test(value))
    return 'keeps both of each two backslashes: write them once, in single quotes';
  return value.slice(1, -1).includes('\\"')
    ? 'keeps the backslashes before its inner quotes: put it in single quotes, with or without them'
    : undefined;
}

function doubtAbout(value: string): string | undefined {
  const cut = value.indexOf('#');
  const kept = (cut < 0 ? value : value.slice(0, cut)).trim();
  if (/^["'`]/.test(kept) && !(kept.length > 1 && kept.endsWith(kept[0]!))) {
    return value.includes(kept[0]!, 1)
      ? 'has text after its closing quote, so the quotes are read as text: remove that text, or put all of the value in another kind of quotes'
      : 'has a quote that is not closed, which is read as text: close it';
  }
  if (QUOTED_PIECES.test(kept))
    return 'loses its first and last quote, and keeps those between: write a list as ["a", "b"], or put all of the value in another kind of quotes';
  if (TYPOGRAPHIC_QUOTES.test(kept))
    return 'is in typographic quotes, which become part of it: use straight ones, in their place or around them';
  const touches = cut === 0 ? /^#\S/.test(value) : cut > 0 && /\S/.test(value[cut - 1]!);
  return touches ? 'is cut off at a #: put the value in quotes' : undefined;
}

/** dotenv keeps no positions and skips what it cannot read, so the lines are walked for both. */
function findLines(text: string, name: string, context: SourceContext): Map<string, VariableLine> {
  const lines = new Map<string, VariableLine>();
  const budget = new Budget(maxEntries(context.limits));
  // dotenv holds every line, and every escape of a value, at once.
  budget.spend(countIn(text, '\n') * WEIGHT.element + countIn(text, '\\') * WEIGHT.control, {
    source: 'dotenv',
    name,
  });
  let next = 0;
  let skipTo = 0;
  for (const [index, line] of text.split('\n').entries()) {
    const lineStart = next;
    next += line.length + 1;
    if (lineStart < skipTo || /^\s*(?:#|$)/.test(line)) continue;
    const [head = '', variable] = ASSIGNMENT.exec(line) ?? [];
    const origin = { source: 'dotenv', name, line: index + 1, column: head.length + 1 };
    budget.spend(1, origin);
    if (variable === undefined) {
      context.warn({
        code: 'syntax',
        message: 'this line is skipped: write NAME=value, or start it with #',
        origin,
      });
      continue;
    }
    const value = line.slice(head.length).trimEnd();
    const start = value === '' ? nextText(text, lineStart + head.length) : lineStart + head.length;
    skipTo = /["'`]/.test(text.charAt(start)) ? quotedEnd(text, start) : -1;
    const earlier = lines.get(variable)?.origin.line;
    const doubt =
      (skipTo < 0
        ? doubtAbout(value)
        : value === ''
          ? FROM_BELOW
          : doubtAboutQuoted(text.slice(start, skipTo))) ??
      (earlier ? `is also set on line ${earlier}, and the last one wins: keep one` : undefined);
    const length =
      skipTo < 0 ? value.split('#', 1)[0]!.trimEnd().length : skipTo - lineStart - head.length;
    lines.set(variable, { origin, length, isLiteral: skipTo >= 0 && text[start] !== '"', doubt });
  }
  return lines;
}

function readDotenv(
  tree: Tree,
  file: string,
  context: SourceContext,
  expander?: Expander,
): VariablesRead | undefined {
  // A folder of that name is most often a Python virtual environment.
  if (statOf(locateFile(file, context).file)?.isDirectory()) {
    context.noteFile?.({ path: locateFile(file, context).name, found: false });
    return undefined;
  }
  const { name, bytes } = lookForFile(file, context);
  if (!bytes) return undefined;
  const text = normalizeLineEnds(withoutBom(decodeText(bytes, name, context)));
  const lines = findLines(text, name, context);
  context.noteText?.(name, text);
  // The other parser is one regular expression, which some texts make slow.
  const written = parse(text, { fast: true });
  const isLiteral = (variable: string): boolean => !!lines.get(variable)?.isLiteral;
  const variables = expander?.define(name, written, isLiteral) ?? written;
  const read = readVariables(tree, variables, context, (variable) => {
    const { origin = { source: 'dotenv', name }, length } = lines.get(variable) ?? {};
    return { origin, length };
  });
  // A .env file is shared with other tools, whose variables are their own business.
  for (const [variable, { origin, doubt }] of lines) {
    if (doubt && read.known.has(variable))
      context.warn({ code: 'ambiguous', message: `${variable} ${doubt}`, origin });
  }
  return read;
}

/** A source for each of these .env files. */
export function dotenvSources(
  tree: Tree,
  files: readonly string[],
  expander?: Expander,
): VariableSource[] {
  const { priority = Priority.dotenv } = tree.settings.env ?? {};
  return files.map((file) =>
    variableSource(file, priority, (context) => readDotenv(tree, file, context, expander)),
  );
}
