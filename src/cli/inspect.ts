import { evaluate } from '../app/conclude.js';
import { printWarnings } from '../app/exit.js';
import { Session } from '../app/session.js';
import { forJson, type ParsedSettings } from '../app/settings.js';
import { configError, DefinitionError } from '../base/errors.js';
import { printableLines } from '../base/layout.js';
import { isOmission } from '../base/report.js';
import { closest, didYouMean } from '../base/suggest.js';
import { kebab, MASK } from '../base/text.js';
import { print, STDOUT } from '../host/terminal.js';
import { failure, toIssue } from '../output/errors.js';
import { findPath } from '../resolve/find.js';
import { dormantResolver } from '../resolve/resolve.js';
import type { Resolved } from '../resolve/resolved.js';
import type { CommandNode, Tree } from '../tree/nodes.js';
import { dataToPlain, isPlainArray, isPlainTable, scalarText } from '../values/plain.js';

export interface Inspection {
  readonly file: readonly string[] | undefined;
  readonly args: string | undefined;
  readonly json: boolean;
  readonly secrets: boolean;
}

/** Parses as the app would here, but calls none of its callbacks. */
function parseQuietly(
  tree: Tree,
  { file = [], args = '' }: Inspection,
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
  printWarnings(tree, [...settings.warnings, ...report.errors.map(toIssue)]);
}

/** A key as the program spells it, from one that may be spelled as in a file. */
function toKeys(tree: Tree, key: string): string {
  const names = new Map(
    tree.leaves.flatMap(({ path }) => path.split('.').map((part) => [kebab(part), part])),
  );
  return key
    .split('.')
    .map((part) => names.get(part) ?? part)
    .join('.');
}

/** Adds the commands that were not used, with the values that they would have. */
function wakeCommands(tree: Tree, resolved: Resolved, session: Session): void {
  const resolver = dormantResolver(tree, session.surroundings, false);
  const unused = (resolved.holder as CommandNode).commands.filter(
    (command) => !resolved.uses.some(({ holder }) => holder === command),
  );
  resolved.uses = [
    ...resolved.uses,
    ...unused.map((command) =>
      resolver.command(command, resolved, resolved.sharedScopes(command), []),
    ),
  ];
  for (const use of resolved.uses) wakeCommands(tree, use, session);
}

/** Prints one value, and gives the exit code: 1 if it is unset. */
export function get(tree: Tree, key: string, inspection: Inspection): number {
  const { session, root, settings } = parseQuietly(tree, inspection);
  session.report.keepErrors((problem) => !isOmission(problem));
  if (session.report.errors.length > 0) throw failure(tree, session.report);
  printWarnings(tree, settings.warnings);
  wakeCommands(tree, root, session);
  const find = (path: string): { path: string; value: unknown } | undefined => {
    try {
      return { path, value: findPath(root, path).value };
    } catch (error) {
      if (error instanceof DefinitionError) return undefined;
      throw error;
    }
  };
  const found = find(key) ?? find(toKeys(tree, key));
  if (!found)
    throw configError(
      'extras',
      `${tree.name} has no setting ${key}${didYouMean(
        closest(
          key,
          tree.leaves.map(({ path }) => path),
        ),
      )}`,
    );
  if (found.value === undefined) return 1;
  const withoutIndexes = (path: string): string => `${path}.`.replace(/\.\d+(?=\.)/g, '');
  const overlaps = (path: string): boolean =>
    [withoutIndexes(path), withoutIndexes(found.path)].some((outer, index, both) =>
      both[1 - index]!.startsWith(outer),
    );
  if (
    !inspection.secrets &&
    settings.explanation().values.some(({ path, value }) => value === MASK && overlaps(path))
  ) {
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
