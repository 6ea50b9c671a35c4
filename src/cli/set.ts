import { printWarnings } from '../app/exit.js';
import { configError } from '../base/errors.js';
import { describeOrigin } from '../base/origin.js';
import { closest, didYouMean } from '../base/suggest.js';
import { printable } from '../base/text.js';
import { update } from '../edit/update.js';
import { Typed } from '../edit/new-value.js';
import { lookUp } from '../evaluate/lookup.js';
import type { Tree } from '../tree/nodes.js';
import { redact } from '../tree/secret-names.js';
import { hasKeys } from '../values/type.js';
import { parseQuietly, wakeCommands } from './inspect.js';
import { placeFor, Renumbering } from './set-place.js';

export interface SetRequest {
  readonly key: string;
  readonly value: readonly string[] | undefined;
  readonly file: string | undefined;
  readonly unset: boolean;
}

/** Changes one key where the app reads it from, and says where that is. */
export async function set(
  tree: Tree,
  { file: named, unset, ...given }: SetRequest,
): Promise<string> {
  const equals = given.value || unset ? -1 : given.key.indexOf('=');
  const key = equals < 0 ? given.key : given.key.slice(0, equals);
  const value = equals < 0 ? given.value : [given.key.slice(equals + 1)];
  if (!value && !unset) throw configError('required', 'give a value after the key, or --unset');

  const { session, root } = parseQuietly(tree, { file: named === undefined ? [] : [named] });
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
  const { file, profile } = placeFor(session, root, key, named);
  const renumbering = new Renumbering(tree, root, { file, profile });
  const changes = { [renumbering.keyFor(key, unset)]: value && new Typed(value) };
  const { leaf } = found?.option ?? {};
  const known = { leaf, inherited: renumbering.inherited, replacing: renumbering.replacing };
  const changed = await update(tree, file, changes, { profile, known });

  // The keys of a secret map are part of the secret.
  const shown = leaf?.secret && hasKeys(leaf.type) ? `a key of ${leaf.path}` : redact(tree, key);
  const winner = found?.origin;
  if (winner && ['env', 'dotenv'].includes(winner.source)) {
    const message = `${shown} is also set by ${describeOrigin(winner)}, which wins here`;
    printWarnings(tree, [{ code: 'source', message: printable(message) }]);
  }
  const outcome = !changed ? 'is unchanged in' : unset ? 'is removed from' : 'is set in';
  return printable(
    `${shown} ${outcome} ${file}${profile === undefined ? '' : `, profile ${profile}`}`,
  );
}
