import { DefinitionError } from '../base/errors.js';
import { inputTexts, type Origin } from '../base/item.js';
import { type Dictionary, isDictionary, own } from '../base/objects.js';
import type { Mention } from '../convert/raw.js';
import { isIndex } from '../tree/file-keys.js';
import type { CommandNode, Container, LeafNode } from '../tree/nodes.js';
import { DEFAULT_ORIGIN, originOf, type Outcome, type Resolved } from './resolved.js';

/** What a path leads to after a parse. */
export interface Found {
  readonly value: unknown;
  readonly origin: Origin | undefined;
  readonly count: number;
  readonly mentions: readonly Mention[];
}

const NOTHING: Found = { value: undefined, origin: undefined, count: 0, mentions: [] };

function setsKey({ keys, item }: Mention, key: string): boolean {
  if (keys.length > 0) return keys[0] === key || `${key}.`.startsWith(`${keys.join('.')}.`);
  const texts = inputTexts(item.inputs).flatMap((text) =>
    item.split ? text.split(/[,\s]+/) : text,
  );
  return texts.some((text) => text.startsWith(`${key}=`));
}

function inLeaf(leaf: LeafNode, outcome: Outcome, key: string | undefined): Found {
  const { value, winners } = outcome;
  const mentions = winners.flatMap((claim) => claim.mentions);
  if (key === undefined) {
    const isWords =
      leaf.role === 'positional' &&
      mentions[0]?.layer.kind === 'argv' &&
      leaf.type.shape !== 'tuple';
    const count = isWords
      ? mentions.reduce((sum, { item }) => sum + item.inputs.length, 0)
      : mentions.reduce((sum, { item }) => sum + (item.uses ?? Math.min(item.inputs.length, 1)), 0);
    return {
      value,
      origin: originOf(leaf, outcome),
      count: Math.max(count, winners.length),
      mentions,
    };
  }
  const member = isDictionary(value)
    ? (own(value, key) ??
      key
        .split('.')
        .reduce<unknown>(
          (part, step) => (isDictionary(part) ? own(part as Dictionary, step) : undefined),
          value,
        ))
    : undefined;
  const setter = mentions.findLast((mention) => setsKey(mention, key));
  const origin = setter?.item.origin ?? (member === undefined ? undefined : DEFAULT_ORIGIN);
  return { value: member, origin, count: setter ? 1 : 0, mentions: setter ? [setter] : [] };
}

/** `rest` may start with an index that picks one of `all`. */
function inOneOf(all: readonly Resolved[], container: Container, rest: string): Found | undefined {
  const [head = ''] = rest.split('.', 1);
  const picks = isIndex(head) && !container.children.some(({ key }) => key === head);
  const chosen = all[picks ? Number(head) : 0];
  if (!chosen) return NOTHING;
  if (!picks)
    return container.kind === 'list'
      ? undefined
      : inContainer(chosen, container, chosen.values, rest);
  if (head !== rest)
    return inContainer(chosen, container, chosen.values, rest.slice(head.length + 1));
  const origin = (chosen.triggers[0]?.item ?? chosen.scopes[0]?.start)?.origin ?? DEFAULT_ORIGIN;
  return { ...NOTHING, value: chosen.values, origin, count: 1 };
}

function inCommand(
  resolved: Resolved,
  command: CommandNode,
  rest: string | undefined,
): Found | undefined {
  const uses = resolved.uses.filter(({ holder }) => holder === command);
  if (rest !== undefined) return inOneOf(uses, command, rest);
  const count = uses.reduce((sum, { triggers }) => sum + triggers.length, 0);
  return { ...NOTHING, value: uses[0]?.values, origin: uses[0]?.triggers[0]?.item.origin, count };
}

function inContainer(
  resolved: Resolved,
  container: Container,
  values: Dictionary,
  path: string,
): Found | undefined {
  const nodes = [
    ...container.children,
    ...(container.kind === 'command' ? container.commands : []),
  ];
  const candidates = [
    ...nodes.filter(({ key }) => key === path),
    ...nodes.filter(({ key }) => path.startsWith(`${key}.`)),
  ];
  for (const node of candidates) {
    const rest = node.key === path ? undefined : path.slice(node.key.length + 1);
    const value = own(values, node.key);
    let found: Found | undefined;
    if (node.kind === 'command') found = inCommand(resolved, node, rest);
    else if (node.kind === 'section')
      found =
        rest === undefined
          ? { ...NOTHING, value }
          : inContainer(resolved, node, value as Dictionary, rest);
    else if (node.kind === 'leaf') {
      const hasKeys =
        node.type.shape === 'map' || (node.type.shape === 'scalar' && !!node.type.schema);
      if (rest === undefined || hasKeys) found = inLeaf(node, resolved.outcomes[node.slot]!, rest);
    } else {
      const { elements, item } = resolved.lists[node.slot]!;
      const whole = {
        ...NOTHING,
        value,
        origin: item?.origin ?? DEFAULT_ORIGIN,
        count: item ? elements.length : 0,
      };
      found = rest === undefined ? whole : inOneOf(elements, node, rest);
    }
    if (found) return found;
  }
  return undefined;
}

/** Follows a path of keys, with the indexes of section lists and of a command's uses. */
export function findPath(root: Resolved, path: string): Found {
  const found = inContainer(root, root.holder, root.values, path);
  if (!found) throw new DefinitionError(`there is no setting ${path}`);
  return found;
}
