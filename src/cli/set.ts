import { printWarnings } from '../app/exit.js';
import type { Session } from '../app/session.js';
import { configError } from '../base/errors.js';
import { describeOrigin } from '../base/origin.js';
import { closest, didYouMean } from '../base/suggest.js';
import { printable } from '../base/text.js';
import type { Data } from '../data/data.js';
import { update } from '../edit/update.js';
import { Typed } from '../edit/new-value.js';
import { type Found, lookUp } from '../evaluate/lookup.js';
import type { Resolved } from '../evaluate/resolved.js';
import type { Tree } from '../tree/nodes.js';
import { divisionsOf } from '../tree/paths.js';
import { PROFILE_SECTION } from '../tree/query.js';
import { redact } from '../tree/secret-names.js';
import { hasKeys } from '../values/type.js';
import { parseQuietly, wakeCommands } from './inspect.js';

export interface SetRequest {
  readonly key: string;
  readonly value: readonly string[] | undefined;
  readonly file: string | undefined;
  readonly unset: boolean;
}

const isInFile = ({ item }: Data): boolean => item.origin.source === 'file';

/** What the layers say of a setting, lowest first. */
function saidOf({ option, record, node }: Found, key: string): Data[] {
  if (option) {
    const said = option.outcome.stack.flat().map(({ data }) => data);
    const inside = [...divisionsOf(key)].flatMap(([, rest]) => rest ?? []);
    const holds = (data: Data): boolean =>
      data.kind === 'table' &&
      data.members.some((member) => inside.some((rest) => `${rest}.`.startsWith(`${member.key}.`)));
    // Of a map, only the layers that have the key.
    return option.leaf.type.shape === 'map' && said.some(holds) ? said.filter(holds) : said;
  }
  if (node?.kind !== 'list' || !record) return [];
  return record.holder === node
    ? record.bindings.flatMap(({ tables }) => tables)
    : record.lists[node.slot]!.kept.flatMap(({ parts }) => parts);
}

/** Where a file gives the setting, or else the element or list that it is in. */
function holderOf(root: Resolved, key: string): Data | undefined {
  const outward = [...divisionsOf(key)].slice(1).reverse();
  for (const path of [key, ...outward.map(([head]) => head)]) {
    const found = lookUp(root, path, true);
    const data = found && saidOf(found, key).findLast(isInFile);
    if (data) return data;
  }
  return undefined;
}

/** The highest config file that is there, or else the one that would be. */
function highestFile({ configFiles, tree }: Session, { bindings }: Resolved): string | undefined {
  const found = new Set(configFiles.flatMap(({ path, found }) => (found ? path : [])));
  // An included file is read after the one that names it, and lies below it.
  const names = bindings.flatMap(({ layer }) => [...layer.texts.keys()]);
  const usual = configFiles.find(({ path }) => path === tree.settings.config?.default);
  return (
    names.findLast((name) => found.has(name)) ??
    [...found].at(-1) ??
    (usual ?? configFiles.at(-1))?.path
  );
}

function profileOf(
  { profileOption }: Tree,
  root: Resolved,
  data: Data | undefined,
): string | undefined {
  const active = profileOption && String(root.outcomes[profileOption.slot]!.value);
  const [section, name] = data?.item.parents ?? [];
  return section?.toLowerCase() === PROFILE_SECTION && name === active ? name : undefined;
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
  const holder = holderOf(root, key);
  const file = named ?? holder?.item.origin.name ?? highestFile(session, root);
  if (file === undefined)
    throw configError('required', `${tree.name} has no default file: name one with --file`);
  const profile = holder?.item.origin.name === file ? profileOf(tree, root, holder) : undefined;
  const changed = await update(tree, file, { [key]: value && new Typed(value) }, { profile });

  const { leaf } = found?.option ?? {};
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
