import { parse } from 'dotenv';
import type { Origin } from '../base/item.js';
import type { Report } from '../base/report.js';
import { normalizeLineEnds, withoutBom } from '../base/text.js';
import type { Tree } from '../tree/nodes.js';
import { readVariables, type VariablesRead } from './env.js';

const ASSIGNMENT = /^\s*(?:export\s+)?([\w.-]+)(?:\s*=|:(?:\s|$))\s*/;

interface Assignment {
  readonly origin: Origin;
  readonly length: number;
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

function doubtAbout(value: string): string | undefined {
  const cut = value.indexOf('#');
  const kept = (cut < 0 ? value : value.slice(0, cut)).trim();
  if (/^["'`]/.test(kept) && !(kept.length > 1 && kept.endsWith(kept[0]!)))
    return 'has a quote that is not closed, which is read as text: close it';
  const touches = cut === 0 ? /^#\S/.test(value) : cut > 0 && /\S/.test(value[cut - 1]!);
  return touches ? 'is cut off at a #: put the value in quotes' : undefined;
}

/** dotenv keeps no positions and skips what it cannot read, so the lines are walked for both. */
function findAssignments(text: string, name: string, report: Report): Map<string, Assignment> {
  const assignments = new Map<string, Assignment>();
  let next = 0;
  let skipTo = 0;
  for (const [index, line] of text.split('\n').entries()) {
    const lineStart = next;
    next += line.length + 1;
    if (lineStart < skipTo || /^\s*(?:#|$)/.test(line)) continue;
    const [head = '', variable] = ASSIGNMENT.exec(line) ?? [];
    const origin = { source: 'dotenv', name, line: index + 1, column: head.length + 1 };
    if (variable === undefined) {
      report.warn({
        code: 'syntax',
        message: 'this line is skipped: write NAME=value, or start it with #',
        origin,
      });
      continue;
    }
    const value = line.slice(head.length).trimEnd();
    skipTo = /^["'`]/.test(value) ? quotedEnd(text, lineStart + head.length) : -1;
    const earlier = assignments.get(variable)?.origin.line;
    const doubt =
      (skipTo < 0 ? doubtAbout(value) : undefined) ??
      (earlier ? `is also set on line ${earlier}, and the last one wins: keep one` : undefined);
    const length =
      skipTo < 0 ? value.split('#', 1)[0]!.trimEnd().length : skipTo - lineStart - head.length;
    assignments.set(variable, { origin, length, doubt });
  }
  return assignments;
}

export function readDotenv(
  tree: Tree,
  written: string,
  name: string,
  cwd: string,
  report: Report,
): VariablesRead {
  const text = normalizeLineEnds(withoutBom(written));
  const assignments = findAssignments(text, name, report);
  report.texts.set(name, text);
  // The other parser is one regular expression, which some texts make slow.
  const variables = parse(text, { fast: true });
  const read = readVariables(tree, variables, cwd, report, (variable) => {
    const { origin = { source: 'dotenv', name }, length } = assignments.get(variable) ?? {};
    return { origin, length };
  });
  // A .env file is shared with other tools, whose variables are their own business.
  for (const [variable, { origin, doubt }] of assignments) {
    if (doubt && read.known.has(variable))
      report.warn({ code: 'ambiguous', message: `${variable} ${doubt}`, origin });
  }
  return read;
}
