'use late';

import { append } from '../base/objects.js';
import { fold } from '../base/text.js';
import { type Data, isNull, type Layer, type Table } from '../data/data.js';
import { isTableArray } from '../data/unite.js';
import { atKey, type Report } from '../report/report.js';
import { findKey, holdsTable, isName } from '../tree/file-keys.js';
import type { Tree } from '../tree/nodes.js';
import { PROFILE_SECTION } from '../tree/query.js';

/** Moves the profiles in a top-level member into `profiles`, and gives what is left of it. */
export function takeProfiles(
  { tree, report }: { tree: Tree; report: Report },
  data: Data,
  profiles: Map<string, Table[]>,
): Data | undefined {
  if (data.kind !== 'table' || data.key.toLowerCase() !== PROFILE_SECTION) return data;
  // The app may have a section of this name too; what it declares there is no profile.
  const own = findKey(tree.root, data.key, true);
  const members = data.members.filter((member) => {
    if (isNull(member) && !(own && holdsTable(own))) return false;
    const tables = member.kind === 'table' ? [member] : isTableArray(member) && member.elements;
    const target = tables && own && !isName(own) && findKey(own, member.key, true);
    if (!tables || (target && holdsTable(target))) return true;
    if (own && (isName(own) ? holdsTable(own) : own.kind === 'list') && !profiles.has(member.key)) {
      const advice = `is read as a profile, not as part of the setting ${PROFILE_SECTION}: rename that setting`;
      report.warn(atKey(member, 'ambiguous', (veil) => `${veil.name(member)} ${advice}`));
    }
    for (const table of tables) append(profiles, member.key, table);
    return false;
  });
  return members.length > 0 ? { ...data, members, declared: false } : undefined;
}

const sections = new WeakMap<Layer, Set<string>>();

/** Whether the section that a profile's key stands in is there without the profile too. */
export function isAlsoOutsideProfile({ item, layer }: Data): boolean {
  const idOf = (keys: readonly string[]): string => fold(keys.join('\n'));
  if (!sections.has(layer))
    sections.set(layer, new Set(['', ...layer.items.map(({ parents }) => idOf(parents))]));
  return sections.get(layer)!.has(idOf(item.parents.slice(2)));
}
