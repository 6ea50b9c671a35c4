import { toArray } from '../base/objects.js';
import { closest, didYouMean } from '../base/suggest.js';
import type { CommandNode, Container, GroupNode, LeafNode, Node } from './nodes.js';
import { findByKeys, findNearest, membersOf } from './query.js';
import { mistake } from './settings-check.js';

type Keys = string | readonly string[] | undefined;

function keysNear(container: Container | undefined): string[] {
  if (!container) return [];
  const others = container.kind === 'command' ? [...container.commands, ...container.groups] : [];
  return [...container.children, ...others]
    .map(({ key }) => key)
    .concat(keysNear(container.parent));
}

function lookUp(from: Node, setting: string, keys: Keys, find: typeof findByKeys): Node[] {
  return toArray(keys).map((key) => {
    const target = from.parent && find(from.parent, key);
    if (target === from) mistake(from.path, `${setting} names itself`);
    if (target) return target;
    const suggestion = didYouMean(closest(key, keysNear(from.parent)));
    return mistake(
      from.path,
      `${setting} names "${key}", which is no option, command or group${suggestion}`,
    );
  });
}

function linkConditions(node: LeafNode | CommandNode | GroupNode): void {
  const { needs, excludes } = node.settings;
  if (needs !== undefined || excludes !== undefined) linkNamed(node);
}

function linkNamed(node: LeafNode | CommandNode | GroupNode): void {
  const { needs, excludes } = node.settings;
  node.needs = lookUp(node, 'needs', needs, findNearest);
  for (const other of lookUp(node, 'excludes', excludes, findNearest)) {
    if (node.needs.includes(other)) mistake(node.path, `both needs and excludes ${other.key}`);
    if (node.excludes.includes(other)) continue;
    node.excludes = [...node.excludes, other];
    other.excludes = [...other.excludes, node];
  }
}

function linkGroup(group: GroupNode): void {
  const inCommand = (setting: 'members' | 'enables' | 'disables'): Node[] => {
    const nodes = lookUp(group, setting, group.settings[setting], findByKeys);
    const outside = nodes.find((node) => node.owner !== group.owner);
    if (outside)
      mistake(group.path, `${setting} names ${outside.path}, which is in another command`);
    return nodes;
  };
  group.members = inCommand('members');
  group.enables = inCommand('enables');
  group.disables = inCommand('disables');
  for (const member of group.members) member.memberOf = [...member.memberOf, group];
}

function refuseCycle(node: Node, outer: readonly Node[]): void {
  if (outer.includes(node)) mistake(node.path, 'the group is a member of itself');
  for (const member of membersOf(node)) refuseCycle(member, [...outer, node]);
}

/** Turns the keys in `needs`, `excludes` and groups into nodes. */
export function link(commands: readonly CommandNode[], leaves: readonly LeafNode[]): void {
  leaves.forEach(linkConditions);
  for (const command of commands) {
    linkConditions(command);
    command.groups.forEach(linkGroup);
    command.groups.forEach(linkConditions);
    for (const group of command.groups) refuseCycle(group, []);
  }
}
