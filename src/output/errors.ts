import { ConfigError, type Issue, type Warning } from '../base/errors.js';
import type { Problem, Report } from '../base/report.js';
import { printable } from '../base/text.js';
import type { Tree } from '../tree/nodes.js';
import { renderProblems } from './problems.js';

/** Leaves out what only the excerpt needs. */
export function toIssue<T extends Warning>({ code, message, path, origin }: Problem<T>): T {
  const issue = {
    code,
    message: printable(message),
    ...(path !== undefined && { path }),
    ...(origin && { origin }),
  };
  return Object.freeze(issue) as Warning as T;
}

export function warningsOf(report: Report): Warning[] {
  return report.warnings.map(toIssue);
}

/** The error for everything in a report. */
export function failure(tree: Tree, report: Report): ConfigError {
  return new ConfigError(
    report.errors.map(toIssue<Issue>),
    renderProblems(tree, report),
    warningsOf(report),
  );
}
