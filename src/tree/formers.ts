'use late';

// The paths that options had before: `was`.
import { toArray } from '../base/objects.js';
import { fold, kebab } from '../base/text.js';
import { holdsTable } from './file-keys.js';
import { holderOf } from './leaf.js';
import type { Container, Former, FormerKey, Holder, LeafNode } from './nodes.js';
import { mistake } from './settings-check.js';
import { kebabPrefix, nameIn, separatorIn, variableWord } from './spelling.js';

const ANY_ELEMENT = /^[*#N]$/;

function leadsTo(node: LeafNode | Container, inner: LeafNode | Container | undefined): boolean {
  return !!inner && (node === inner || leadsTo(node, inner.parent));
}

/** The variant of a section that `leaf` belongs to; else the container itself. */
function viewFor(container: Container, leaf: LeafNode): Container {
  const views = container.kind === 'section' ? (container.variants?.values() ?? []) : [];
  const holds = ({ children }: Container): boolean =>
    children.slice(1).some((child) => leadsTo(child, leaf));
  return [...views].find(holds) ?? container;
}

function innerContainer(container: Container, key: string): Container | undefined {
  const commands = container.kind === 'command' ? container.commands : [];
  const inner = [...container.children, ...commands].filter((node) => node.kind !== 'leaf');
  return inner.find((node) => node.key === key) ?? inner.find((n) => fold(n.key) === fold(key));
}

/** The deepest container on a path that the app still has, and the keys that go on from there. */
function anchorOf(
  leaf: LeafNode,
  outer: Container,
  keys: readonly string[],
): [Container, readonly string[]] {
  const container = viewFor(outer, leaf);
  const inner = keys.length > 1 ? innerContainer(container, keys[0]!) : undefined;
  if (!inner) return [container, keys];
  const skips = inner.kind === 'list' && keys.length > 2 && ANY_ELEMENT.test(keys[1]!);
  return anchorOf(leaf, inner, keys.slice(skips ? 2 : 1));
}

function fileKeys(anchor: Container, keys: readonly string[], former: Former): void {
  const { leaf, path } = former;
  const [first = ''] = keys;
  const current = anchor.children.find(({ key }) => fold(key) === fold(first));
  if (keys.length === 1 && current?.kind === 'leaf') {
    if (current !== leaf) mistake(leaf.path, `was names ${path}, which is still an option`);
    return;
  }
  if (current?.kind === 'leaf' && holdsTable(current.names[0]!))
    mistake(leaf.path, `was names ${path}, which is a key inside the option ${current.path}`);
  let level = (anchor.formerKeys ??= new Map());
  let entry: FormerKey | undefined;
  for (const key of keys) {
    entry = level.get(fold(key));
    if (!entry) level.set(fold(key), (entry = { name: nameIn(anchor, key), below: new Map() }));
    level = entry.below;
  }
  const other = entry!.former?.leaf;
  if (!other) entry!.former = former;
  else if (other.path !== leaf.path) mistake(leaf.path, `${other.path} was ${path} too`);
  else if (other !== leaf) (entry!.twins ??= []).push(former);
}

/** A former path, with what is needed to give it its flags. */
export interface PlacedFormer {
  readonly former: Former;
  readonly holder: Holder;
  /** Without dashes: by the app's `naming`, and in kebab-case. */
  readonly longNames: readonly string[];
}

/** Files an option's former keys with the containers that they were in. */
export function placeFormers(root: Container, leaf: LeafNode): PlacedFormer[] {
  return toArray(leaf.settings.was).map((path) => {
    if (typeof path !== 'string' || path.split('.').includes(''))
      mistake(leaf.path, 'was must be a full path such as "server.hostname", or an array of them');
    const [anchor, keys] = anchorOf(leaf, root, path.split('.'));
    const holder = holderOf(anchor);
    if (holder !== leaf.owner && (holder.kind !== 'command' || leaf.owner.kind !== 'command'))
      mistake(leaf.path, `was needs a full path that lies in the same records, not ${path}`);
    const variable =
      anchor.variablePrefix === undefined || leaf.settings.env === false
        ? undefined
        : anchor.variablePrefix + keys.map(variableWord).join(separatorIn(anchor));
    const former = { leaf, path, variable };
    fileKeys(anchor, keys, former);
    const spelled = anchor.flagPrefix + keys.map((key) => nameIn(anchor, key)).join('.');
    return {
      former,
      holder,
      longNames: [spelled, kebabPrefix(anchor) + keys.map(kebab).join('.')],
    };
  });
}
