import { toArray } from '../base/objects.js';
import type { CommandNode } from './nodes.js';
import { sameLoosely } from './names.js';
import { mistake } from './settings-check.js';

/** Whether the two are in no group together, and one is in some group. */
function standApart(one: CommandNode, other: CommandNode): boolean {
  const groups = Object.values(one.parent!.settings.groups ?? {});
  const [own = [], others = []] = [one, other].map(({ key }) =>
    groups.filter(({ members }) => toArray(members).includes(key)),
  );
  return own.length + others.length > 0 && !own.some((group) => others.includes(group));
}

export function checkCommandNames(command: CommandNode, parent: CommandNode): void {
  for (const name of command.names) {
    if (!/^[^\s-]\S*$/.test(name) || name === '++')
      mistake(command.path, `"${name}" cannot name a command`);
    const clashes = (sibling: CommandNode): boolean =>
      sibling.names.some(
        (other) =>
          (sameLoosely(name, other, sibling.grammar) ||
            sameLoosely(other, name, command.grammar)) &&
          ((name === command.name && other === sibling.name) || !standApart(command, sibling)),
      );
    const other =
      parent.commands.find(clashes) ??
      parent.children.find((child) => child.kind !== 'leaf' && child.name === name);
    if (other) mistake(command.path, `the name ${name} is also that of ${other.path}`);
  }
}
