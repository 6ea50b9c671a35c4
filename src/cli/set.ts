import { printWarnings } from '../app/exit.js';
import type { Session } from '../app/session.js';
import { configError } from '../base/errors.js';
import type { ConfigItem } from '../base/item.js';
import { isDictionary } from '../base/objects.js';
import { describeOrigin } from '../base/origin.js';
import { closest, didYouMean } from '../base/suggest.js';
import { printable } from '../base/text.js';
import type { Known } from '../edit/changes.js';
import { targetOf, update } from '../edit/update.js';
import { jsonOrText, Typed } from '../edit/new-value.js';
import { type Found, lookUp } from '../evaluate/lookup.js';
import type { Resolved } from '../evaluate/resolved.js';
import { locateFile } from '../host/paths.js';
import type { Tree } from '../tree/nodes.js';
import { variantsAround } from '../tree/query.js';
import { redact } from '../tree/secret-names.js';
import { hasKeys } from '../values/type.js';
import { parseQuietly, wakeCommands } from './inspect.js';
import { placeFor, refuseUnknownProfile, Renumbering } from './set-place.js';

export interface SetRequest {
  readonly key: string;
  readonly value: readonly string[] | undefined;
  readonly file: string | undefined;
  readonly unset: boolean;
}

/** The usual parse if that reads the named file, and else one with that file for its config. */
function parseAround(
  tree: Tree,
  named: string | undefined,
): { session: Session; root: Resolved; name: string | undefined } {
  const usual = parseQuietly(tree, { file: [] });
  if (named === undefined) return { ...usual, name: undefined };
  const placeOf = (name: string): string => locateFile(name, usual.session.surroundings).file;
  const read = usual.session.report.files.find(({ path }) => placeOf(path) === placeOf(named));
  return read
    ? { ...usual, name: read.path }
    : { ...parseQuietly(tree, { file: [named] }), name: named };
}

/** Pairs or an object change a map or free-form data key by key, as they do in an argument. */
function changeOf(found: Found | undefined, texts: readonly string[]): unknown {
  const { leaf, outcome } = found?.option ?? {};
  if (!leaf) return new Typed(texts);
  const { type } = leaf;
  const data =
    type.shape === 'scalar' && type.isJson && texts.length === 1 && jsonOrText(texts[0]!);
  if (isDictionary(data)) return data;
  // As a number, the version 1.20 would lose a digit.
  const isUnknown = outcome!.value === undefined && outcome!.winners.length > 0;
  const mayBeText = typeof found!.value === 'string' || (isUnknown && String(data) !== texts[0]);
  if (typeof data === 'number' && mayBeText) return texts[0];
  const isFlatMap = type.shape === 'map' && type.element.shape === 'scalar';
  const pairs = texts.map((text) => /^([^=]+)=([^]*)$/.exec(text));
  if (!isFlatMap || found!.isPart || pairs.includes(null) || leaf.settings.delimiter)
    return new Typed(texts);
  return Object.fromEntries(pairs.map((pair) => [pair![1], new Typed([pair![2]!])]));
}

/** Changes one key where the app reads it from, and says where that is. */
export async function set(
  tree: Tree,
  { file: named, unset, ...given }: SetRequest,
): Promise<string> {
  const equals = given.value || unset ? -1 : given.key.indexOf('=');
  const typed = equals < 0 ? given.key : given.key.slice(0, equals);
  // A file and a flag put quotes around a name with dots, which is found here without them.
  const key = typed.replace(/(?<=^|\.)(["'])(.*?)\1(?=\.|$)/g, '$2');
  const value = equals < 0 ? given.value : [given.key.slice(equals + 1)];
  if (!value && !unset) throw configError('required', 'give a value after the key, or --unset');

  const { session, root, name } = parseAround(tree, named);
  wakeCommands(tree, root, session);
  const found = lookUp(root, key, true);
  if (!found && tree.hasSecrets) {
    // A slip may have put the value in the key's place.
    const advice = didYouMean(
      closest(
        key,
        tree.leaves.map(({ path }) => path),
      ),
    );
    throw configError('extras', `${tree.name} has no such setting${advice}`);
  }
  if (found?.option?.leaf !== tree.profileOption) refuseUnknownProfile(session);
  const { file, profile } = placeFor(session, root, key, name);
  const renumbering = new Renumbering(tree, root, { file, profile });
  const changes = { [renumbering.keyFor(key, unset)]: value && changeOf(found, value) };
  const { leaf } = found?.option ?? {};
  const { inherited, replacing } = renumbering;
  const [list] = inherited;
  if (list && 'isNpm' in targetOf(tree, file).format)
    throw configError(
      'count',
      `${file} has no ${list.path}, and npm's INI cannot change one element of it: give the whole list`,
    );
  const chosen = new Map(leaf ? variantsAround(leaf) : []);
  const viewOf: Known['viewOf'] = (section) =>
    chosen.has(section) ? section.variants!.get(chosen.get(section)!) : undefined;
  const known: Known = { inherited, replacing, viewOf };
  const changed = await update(tree, file, changes, { profile, known });

  // The keys of a secret map are part of the secret.
  const shown = leaf?.secret && hasKeys(leaf.type) ? `a key of ${leaf.path}` : redact(tree, key);
  const winner = found?.origin;
  if (winner && ['env', 'dotenv'].includes(winner.source)) {
    const message = `${shown} is also set by ${describeOrigin(winner)}, which wins here`;
    printWarnings(tree, [{ code: 'source', message: printable(message) }]);
  }
  const isElsewhere = ({ origin, parents }: ConfigItem): boolean =>
    origin.name !== file || (profile !== undefined && parents[1] !== profile);
  const lowest = found?.record?.holder === found?.node && found?.record?.bindings[0]?.tables[0];
  if (unset && lowest && found?.node?.kind === 'list' && isElsewhere(lowest.item)) {
    const message = `${shown} is still given by ${describeOrigin(lowest.item.origin)}`;
    printWarnings(tree, [{ code: 'source', message: printable(message) }]);
  }
  const outcome = !changed ? 'is unchanged in' : unset ? 'is removed from' : 'is set in';
  return printable(
    `${shown} ${outcome} ${file}${profile === undefined ? '' : `, profile ${profile}`}`,
  );
}
