import { evaluate } from '../app/conclude.js';
import { printWarnings } from '../app/exit.js';
import { Session } from '../app/session.js';
import type { ParsedSettings } from '../app/settings.js';
import { configError } from '../base/errors.js';
import { printableLines } from '../base/layout.js';
import { closest, didYouMean } from '../base/suggest.js';
import { type Found, lookUp } from '../evaluate/lookup.js';
import { quietEvaluator } from '../evaluate/records.js';
import type { Resolved } from '../evaluate/resolved.js';
import { print, STDOUT } from '../host/terminal.js';
import { forJson, hasHidden } from '../output/inspection.js';
import { failure, issuesOf } from '../output/problems.js';
import { isHidden } from '../output/secrets/hidden.js';
import { isOmission } from '../report/report.js';
import type { CommandNode, Tree } from '../tree/nodes.js';
import { redact } from '../tree/secret-names.js';
import { dataToPlain, isPlainArray, isPlainTable, scalarText } from '../values/plain.js';

export interface Inspection {
  readonly file: readonly string[] | undefined;
  readonly args: string | undefined;
  readonly json: boolean;
  readonly secrets: boolean;
}

/** Parses as the app would here, but calls none of its callbacks. */
export function parseQuietly(
  tree: Tree,
  { file = [], args = '' }: Partial<Inspection>,
): { session: Session; root: Resolved; settings: ParsedSettings } {
  const withFiles =
    file.length > 0 && !tree.settings.config
      ? { ...tree, settings: { ...tree.settings, config: {} } }
      : tree;
  const session = new Session(withFiles, { argv: args }, { silent: true });
  for (const name of file) {
    session.argv.configItems.push({
      parents: [],
      name: 'config',
      inputs: [name],
      origin: { source: 'argv', name: '--file' },
      label: '--file',
    });
  }
  return {
    session,
    ...evaluate(session, session.layers() as Awaited<ReturnType<Session['layers']>[number]>[]),
  };
}

/** Shows the table even when something is wrong, and then fails with that. */
export function explain(tree: Tree, inspection: Inspection): void {
  const { session, settings } = parseQuietly(tree, inspection);
  const { report } = session;
  const { json, secrets } = inspection;
  print(
    STDOUT,
    json
      ? JSON.stringify(settings.explanation({ secrets }), undefined, 2)
      : settings.explain({ secrets }),
  );
  if (!report.errors.every(isOmission)) throw failure(tree, report);
  printWarnings(tree, [...settings.warnings, ...issuesOf(tree, report, report.errors)]);
}

/** Adds the commands that were not used, with the values that they would have. */
export function wakeCommands(tree: Tree, resolved: Resolved, session: Session): void {
  const evaluator = quietEvaluator(tree, session.surroundings);
  const unused = (resolved.holder as CommandNode).commands.filter(
    (command) => !resolved.uses.some(({ holder }) => holder === command),
  );
  resolved.uses = [
    ...resolved.uses,
    ...unused.map((command) => evaluator.unused(command, resolved, false)),
  ];
  for (const use of resolved.uses) wakeCommands(tree, use, session);
}

function showsSecret(tree: Tree, { option, record, node }: Found): boolean {
  if (option) return isHidden(tree, option.leaf, option.outcome);
  return !!record && !!node && hasHidden(tree, record, node);
}

/** Prints one value, and gives the exit code: 1 if it is unset. */
export function get(tree: Tree, key: string, inspection: Inspection): number {
  const { session, root, settings } = parseQuietly(tree, inspection);
  session.report.keepErrors((problem) => !isOmission(problem));
  if (session.report.errors.length > 0) throw failure(tree, session.report);
  printWarnings(tree, settings.warnings);
  wakeCommands(tree, root, session);
  const found = lookUp(root, key, true);
  if (!found)
    throw configError(
      'extras',
      `${tree.name} has no setting ${redact(tree, key)}${didYouMean(
        closest(
          key,
          tree.leaves.map(({ path }) => path),
        ),
      )}`,
    );
  if (found.value === undefined) return 1;
  if (!inspection.secrets && showsSecret(tree, found)) {
    throw configError('required', `${key} is or holds a secret: add --secrets to show it`);
  }
  const plain = dataToPlain(found.value);
  const asJson = inspection.json || isPlainArray(plain) || isPlainTable(plain);
  print(
    STDOUT,
    asJson ? JSON.stringify(forJson(found.value)) : printableLines(scalarText(plain)).join('\n'),
  );
  return 0;
}
