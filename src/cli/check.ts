import type { Session } from '../app/session.js';
import { issueLine, type Warning } from '../base/errors.js';
import { isOmission, type Report } from '../base/report.js';
import type { Layer } from '../base/source.js';
import { printable } from '../base/text.js';
import { printWarnings } from '../app/exit.js';
import { print, STDERR, STDOUT } from '../host/terminal.js';
import { failure } from '../output/errors.js';
import { applyProfile, profileNames } from '../resolve/profiles.js';
import { resolve } from '../resolve/resolve.js';
import type { Resolved } from '../resolve/resolved.js';
import { Strays } from '../resolve/strays.js';
import { ValueResolver } from '../resolve/values.js';
import { type CommandNode, NONE, type Tree } from '../tree/nodes.js';
import { readAlone, refusingUnknownKeys } from './file.js';

/** A parse converts the values of used commands only, but a check is about the whole file. */
function checkUnused(resolver: ValueResolver, resolved: Resolved): void {
  for (const use of resolved.uses) checkUnused(resolver, use);
  for (const command of (resolved.holder as CommandNode).commands) {
    const scopes = resolved.sharedScopes(command);
    if (scopes.length > 0) checkUnused(resolver, resolver.command(command, resolved, scopes, NONE));
  }
}

/** Resolves the file alone and under each of its profiles, and tells each problem once. */
export function checkLayer(tree: Tree, session: Session, layer: Layer): void {
  const { report } = session;
  const resolver = new ValueResolver({ ...session, strays: new Strays(tree, NONE, report) });
  checkUnused(resolver, resolve(tree, [layer], session));
  for (const profile of tree.profileOption ? profileNames([layer]) : []) {
    checkUnused(
      resolver,
      resolve({ ...tree, profileOption: undefined }, applyProfile([layer], profile), session),
    );
  }
  const told = new Set<string>();
  const isNew = (problem: Warning): boolean =>
    !told.has(issueLine(problem)) && !!told.add(issueLine(problem));
  report.keepErrors(isNew);
  report.warnings.splice(0, Infinity, ...report.warnings.filter(isNew));
}

function checkFile(tree: Tree, file: string, complete: boolean): Report {
  const { session, layer } = readAlone(tree, file);
  const { report } = session;
  const wasRead = report.errors.length === 0;
  checkLayer(tree, session, layer);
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
    file,
    error: failure({ ...tree, name: file }, checkFile(tree, file, complete)),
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
