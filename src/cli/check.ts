import { bindLayers } from '../app/bind-layers.js';
import { printWarnings } from '../app/exit.js';
import { resolve, resolveBindings } from '../app/resolve.js';
import type { Session } from '../app/session.js';
import { issueLine } from '../base/errors.js';
import { append } from '../base/objects.js';
import { printable } from '../base/text.js';
import { Binder } from '../bind/bind.js';
import type { Layer } from '../data/data.js';
import { profileNames, withProfile } from '../evaluate/profile.js';
import { Evaluator } from '../evaluate/records.js';
import type { Resolved } from '../evaluate/resolved.js';
import { print, STDERR, STDOUT } from '../host/terminal.js';
import { sharedBy } from '../merge/uses.js';
import { failure, issuesOf } from '../output/problems.js';
import { type AnyProblem, isOmission, type Problem, type Report } from '../report/report.js';
import type { CommandNode, Tree } from '../tree/nodes.js';
import { PROFILE_SECTION } from '../tree/query.js';
import { redact } from '../tree/secret-names.js';
import { readWhole, refusingUnknownKeys } from './file.js';

/** A parse converts the values of used commands only, but a check is about the whole file. */
function checkUnused(evaluator: Evaluator, resolved: Resolved): void {
  for (const use of resolved.uses) checkUnused(evaluator, use);
  for (const command of (resolved.holder as CommandNode).commands) {
    if (sharedBy(resolved.bindings, command).length > 0)
      checkUnused(evaluator, evaluator.unused(command, resolved, true));
  }
}

function eachOnce<T extends AnyProblem>({ tree, report }: Session, problems: T[]): T[] {
  const lines = issuesOf(tree, report, problems).map(issueLine);
  const told = new Set<string>();
  return problems.filter((_, index) => !told.has(lines[index]!) && told.add(lines[index]!));
}

/** Resolves the file alone and under each of its profiles, and tells each problem once. */
export function checkLayer(session: Session, layer: Layer): void {
  const { tree, report } = session;
  const evaluator = new Evaluator(session);
  checkUnused(evaluator, resolve(session, [layer]));
  const binder = new Binder(tree, report);
  const bound = tree.profileOption ? bindLayers(binder, [layer]) : [];
  for (const name of profileNames(bound))
    checkUnused(evaluator, resolveBindings(session, withProfile(binder, bound, name)));
  // A member of another variant has its use if some profile chooses that variant.
  const refusals = new Map<unknown, Problem[]>();
  for (const problem of report.errors)
    if (problem.isOfVariant) append(refusals, problem.data?.item, problem);
  const isShared = ({ data }: Problem): boolean =>
    data?.item.parents[0]?.toLowerCase() !== PROFILE_SECTION;
  const ways = profileNames(bound).length + 1;
  report.keepErrors(
    (one) => !one.isOfVariant || !isShared(one) || refusals.get(one.data?.item)!.length >= ways,
  );
  report.errors = eachOnce(session, report.errors);
  report.warnings = eachOnce(session, report.warnings);
}

function checkFile(tree: Tree, file: string, complete: boolean): Report {
  const { session, layer } = readWhole(tree, file);
  const { report } = session;
  const wasRead = report.errors.length === 0;
  checkLayer(session, layer);
  if (!complete || !wasRead) report.keepErrors((problem) => !isOmission(problem));
  return report;
}

/** Checks each file by itself, and gives the exit code. */
export function check(
  app: Tree,
  files: readonly string[],
  { json, complete }: { json: boolean; complete: boolean },
): number {
  const tree = refusingUnknownKeys(app);
  const results = files.map((file) => ({
    file: redact(tree, file),
    error: failure({ ...tree, name: redact(tree, file) }, checkFile(tree, file, complete)),
  }));
  if (json) {
    const data = results.map(({ file, error: { issues, warnings } }) => ({
      file,
      ok: issues.length === 0,
      issues,
      warnings,
    }));
    print(STDOUT, JSON.stringify(data, undefined, 2));
  }
  for (const { file, error } of json ? [] : results) {
    printWarnings(tree, error.warnings);
    if (error.issues.length > 0) print(STDERR, error.message);
    else print(STDOUT, `${printable(file)}: ok`);
  }
  return results.find(({ error }) => error.issues.length > 0)?.error.exitCode ?? 0;
}
