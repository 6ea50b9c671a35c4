'use late';

import { ConfigError, firstOf, type Issue, issueLine, type Warning } from '../base/errors.js';
import type { Origin } from '../base/origin.js';
import { plural, MASK, printable } from '../base/text.js';
import { placeOf } from '../data/data.js';
import type { AnyProblem, Report } from '../report/report.js';
import type { Tree } from '../tree/nodes.js';
import { Excerpts } from './excerpts.js';
import { Secrecy } from './secrets/secrecy.js';

function originOf({ data, origin, atKey }: AnyProblem): Origin | undefined {
  if (!data) return origin;
  const { keyColumn, origin: whole } = data.item;
  if (!atKey) return placeOf(data).origin;
  return keyColumn === undefined ? whole : { ...whole, column: keyColumn };
}

function toIssue(problem: AnyProblem, secrecy: Secrecy): Warning {
  const { code, message, path } = problem;
  const { data } = problem;
  const place = originOf(problem);
  // In a store, the name of the origin is the key.
  const isKey = data && code === 'extras' && place!.name === data.item.label && !data.item.flag;
  const origin = isKey && !secrecy.showsKey(data) ? { ...place!, name: MASK } : place;
  return Object.freeze({
    code,
    message: printable(
      secrecy.withoutLongSecrets(typeof message === 'string' ? message : message(secrecy)),
    ),
    ...(path !== undefined && { path }),
    ...(origin && { origin }),
  });
}

/** Some of a report's problems, in words. */
export function issuesOf(tree: Tree, report: Report, problems: readonly AnyProblem[]): Warning[] {
  const secrecy = new Secrecy(tree, report);
  return problems.map((problem) => toIssue(problem, secrecy));
}

/** The error for everything in a report. Its text shows the first problems, with excerpts. */
export function failure(tree: Tree, report: Report): ConfigError {
  const { errors, warnings } = report;
  const secrecy = new Secrecy(tree, report);
  const excerpts = new Excerpts(secrecy);
  const issues = errors.map((problem) => toIssue(problem, secrecy) as Issue);
  const blocks = firstOf(issues, 'problem', (issue, index) =>
    [issueLine(issue), ...excerpts.of(errors[index]!, issue.origin)].join('\n'),
  );
  return new ConfigError(
    issues,
    `${printable(tree.name)}: ${plural(issues.length, 'problem')}\n\n${blocks.join('\n')}`,
    warnings.map((problem) => toIssue(problem, secrecy)),
  );
}
