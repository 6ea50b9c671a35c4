import { isOpenEnded, takesPair } from '../values/type.js';
import type {
  CommandNode,
  Container,
  GroupNode,
  LeafNode,
  ListNode,
  Name,
  Node,
  SectionNode,
} from './nodes.js';

/** The table that holds a file's profiles. */
export const PROFILE_SECTION = 'profile';

export function isFlag(leaf: LeafNode): boolean {
  return leaf.role === 'flag' || leaf.role === 'count';
}

export function isBooleanFlag(leaf: LeafNode): boolean {
  return leaf.role === 'flag' && leaf.type.shape === 'scalar' && leaf.type.family === 'boolean';
}

export function takesSeveral(leaf: LeafNode): boolean {
  return isOpenEnded(leaf.type) || takesPair(leaf.type);
}

/** The value when nothing sets the option. */
export function defaultOf(leaf: LeafNode): unknown {
  const given = leaf.settings.default;
  if (given !== undefined) return given;
  return leaf.role === 'count' ? 0 : isBooleanFlag(leaf) ? false : undefined;
}

/** Every variable that sets it, the former ones too. */
export function variablesOf({ variable, laterVariables, formers }: LeafNode): string[] {
  const all = [variable, ...laterVariables, ...formers.map((former) => former.variable)];
  return all.filter((name) => name !== undefined);
}

export function isOnCommandLine({ role, settings }: LeafNode): boolean {
  return settings.argv !== false || role === 'positional';
}

/** The names to show for the command line. */
export function flagsOf(leaf: LeafNode): Name[] {
  if (leaf.builtin) return leaf.names;
  // Variants may have options of one path, which share their names.
  return leaf.names.filter((name) => leaf.owner.flags.get(name.flag)?.leaf.path === leaf.path);
}

/** The dotted key in a file. */
export function filePathOf(node: LeafNode | Container): string {
  return node.kind === 'leaf'
    ? [...node.parent.parents, node.name].join('.')
    : node.parents.join('.');
}

/** Whether a file gives it as an array of tables. */
export function isRepeated(node: Container): boolean {
  return (
    (node.kind === 'list' && !node.isKeyed) ||
    (node.kind === 'command' && !!node.settings.repeatable && node.grammar.configurable)
  );
}

/** The section lists and maps that hold `node`, outermost first. */
export function listsAround({ owner }: Node): ListNode[] {
  return owner?.kind === 'list' ? [...listsAround(owner), owner] : [];
}

/** The variant sections that hold `node`, each with the value of its tag that gives it. */
export function variantsAround(node: Node): [section: SectionNode, name: string][] {
  const { parent } = node;
  if (!parent || parent.kind === 'command') return [];
  const views =
    parent.kind === 'section' && node !== parent.children[0] ? [...(parent.variants ?? [])] : [];
  const [name] = views.find(([, view]) => (view.children as Node[]).includes(node)) ?? [];
  const outer = variantsAround(parent);
  return name === undefined ? outer : [...outer, [parent as SectionNode, name]];
}

/** `names` are those of the records on the way; `NAME` stands for any that is not given. */
export function headerOf(container: Container, names: readonly string[] = []): string {
  const left = [...names];
  const pathOf = (node: Container): string[] => {
    if (!node.parent) return [];
    const path = [...pathOf(node.parent), node.name];
    if (node.kind !== 'list' || !node.isKeyed) return path;
    const name = left.shift() ?? 'NAME';
    return [...path, /^[\w-]+$/.test(name) ? name : JSON.stringify(name)];
  };
  const path = pathOf(container).join('.');
  return isRepeated(container) ? `[[${path}]]` : `[${path}]`;
}

/** The key to write. One cannot be both a value and a command's table, and any letter case reads. */
export function writtenKeyOf({ name, parent }: LeafNode): string {
  const isShared =
    parent.kind === 'command' && parent.commands.some((command) => command.name === name);
  return isShared ? name[0]!.toUpperCase() + name.slice(1) : name;
}

/** How messages and help refer to something that is not in the user's input. */
export function displayName(node: Node): string {
  if (node.kind === 'group') return `the ${node.key} group`;
  if (node.kind === 'command') return node.name;
  if (node.kind !== 'leaf') return headerOf(node);
  if (!isOnCommandLine(node)) return node.variable?.replaceAll('#', 'N') ?? filePathOf(node);
  return node.role === 'positional' ? `<${node.name}>` : node.names[0]!.flag;
}

/** From the app down to `command`. */
export function lineageOf(command: CommandNode): CommandNode[] {
  return command.parent ? [...lineageOf(command.parent), command] : [command];
}

export function commandsBelow(command: CommandNode): CommandNode[] {
  return command.commands.flatMap((child) => [child, ...commandsBelow(child)]);
}

/** The sections and groups that hold `node`, at any depth, within its command. */
export function enclosing(node: Node): Node[] {
  const direct: Node[] = [...node.memberOf];
  if (node.parent?.kind === 'section') direct.push(node.parent);
  return direct.flatMap((outer) => [outer, ...enclosing(outer)]);
}

export function groupsAround(node: Node): GroupNode[] {
  return enclosing(node).filter((outer) => outer.kind === 'group');
}

/** What using `node` consists of. */
export function membersOf(node: Node): readonly Node[] {
  return node.kind === 'group' ? node.members : node.kind === 'section' ? node.children : [];
}

export function enabledByDefault(node: Node): boolean {
  return (node.kind !== 'group' && node.kind !== 'command') || node.settings.enabled !== false;
}

/** Whether to offer it to users: not hidden, retired or switched off for good. */
export function isOffered(node: Node): boolean {
  if (node.kind === 'leaf' && node.settings.retired) return false;
  const switchable = (part: Node): boolean => {
    const command = part.owner?.kind === 'command' ? part.owner : undefined;
    return (
      !!command?.settings.onStart ||
      !!command?.groups.some((group) => group.enables.includes(part) || group.settings.onStart)
    );
  };
  return [node, ...enclosing(node)].every(
    (part) => !part.hidden && (enabledByDefault(part) || switchable(part)),
  );
}

function childByKey(container: Container, key: string): Node | undefined {
  const matches = (node: Node): boolean => node.key === key;
  const spelled = container.spellings.get(key);
  const child = spelled?.key === key ? spelled : undefined;
  if (child || container.kind !== 'command') return child;
  return container.commands.find(matches) ?? container.groups.find(matches);
}

/** Finds a node by keys, dotted or not, downward from `container`. */
export function findByKeys(container: Container, path: string): Node | undefined {
  const whole = childByKey(container, path);
  if (whole) return whole;
  for (let dot = path.indexOf('.'); dot >= 0; dot = path.indexOf('.', dot + 1)) {
    const head = childByKey(container, path.slice(0, dot));
    const found =
      (head?.kind === 'section' || head?.kind === 'command') &&
      findByKeys(head, path.slice(dot + 1));
    if (found) return found;
  }
  return undefined;
}

/** `findByKeys` from `container`, then from each container around it. */
export function findNearest(container: Container | undefined, path: string): Node | undefined {
  return container && (findByKeys(container, path) ?? findNearest(container.parent, path));
}
