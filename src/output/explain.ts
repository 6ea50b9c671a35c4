'use late';

import { padTo, widthOf } from '../base/layout.js';
import { LongText } from '../base/long-text.js';
import { DEFAULT_ORIGIN, describeOrigin, type Origin } from '../base/origin.js';
import type { FileLookup } from '../base/source.js';
import { clip, MASK, plural, printable } from '../base/text.js';
import type { Assignment, ListBinding } from '../data/binding.js';
import { childrenOf, keysOf, statedIn } from '../data/data.js';
import type { ExplainedValue, ExplainOptions, Explanation } from '../definition/settings.js';
import { textsIn } from '../evaluate/lookup.js';
import { mergesLayers } from '../evaluate/option.js';
import { type ListOutcome, originOf, type Resolved } from '../evaluate/resolved.js';
import type { Container, LeafNode, Tree } from '../tree/nodes.js';
import { showPlain } from '../values/plain.js';
import { hasKeys } from '../values/type.js';
import { showValue } from './facts.js';
import { embedsSecret, isHidden } from './secrets/hidden.js';

const WIDEST_COLUMN = 60;
/** One long name does not widen every row. */
const WIDEST_PADDING = 160;

/** `undefined` shows secrets. */
type Masking = Tree | undefined;

/** What a layer said is converted only if it wins, so it is shown as it was written. */
function showSaid(assignments: readonly Assignment[]): string {
  const said = assignments.flatMap(({ data, name }) =>
    statedIn(data)
      .filter((part) => !childrenOf(part))
      .map((part) => {
        const keys = keysOf(part).slice(keysOf(data).length);
        const texts = part.item.bare ? [name.value ?? 'true'] : textsIn(part);
        const text = part.kind === 'array' ? showPlain(texts) : printable(texts[0] || '""');
        return keys.length > 0 ? `${printable(keys.join('.'))} = ${text}` : text;
      }),
  );
  return said.join(', ') || '{}';
}

/** A section list has a row of its own when it is empty, or when it replaced a lower one. */
function explainList(
  path: string,
  { elements, data, replaced }: ListOutcome,
  empty: string,
): ExplainedValue[] {
  const show = (count: number): string => (count === 0 ? empty : `[${plural(count, 'element')}]`);
  const overrode = replaced.toReversed().map((lower: ListBinding) => ({
    value: show(lower.elements?.length ?? lower.patches.size),
    origin: lower.parts[0]!.item.origin,
  }));
  if (elements.length > 0 && overrode.length === 0) return [];
  const origin = data?.item.origin ?? DEFAULT_ORIGIN;
  return [{ path, value: show(elements.length), origin, overrode, merged: [] }];
}

function explainLeaf(
  resolved: Resolved,
  leaf: LeafNode,
  path: string,
  masking: Masking,
): ExplainedValue {
  const outcome = resolved.outcomes[leaf.slot]!;
  const { value, stack, winners, base } = outcome;
  const masked = !!masking && isHidden(masking, leaf, outcome);
  const told = (text: () => string, origin: Origin): ExplainedValue['merged'][number] => ({
    value: masked ? MASK : text(),
    origin,
  });
  const tell = (said: readonly Assignment[]): ReturnType<typeof told> =>
    told(
      () => (masking && embedsSecret(masking, outcome, said) ? MASK : showSaid(said)),
      said[0]!.data.item.origin,
    );
  const last = winners.at(-1);
  const preset =
    last && leaf.settings.default !== undefined
      ? [told(() => showValue(leaf, base), DEFAULT_ORIGIN)]
      : [];
  const isMap = hasKeys(leaf.type) && mergesLayers(leaf);
  const shown = (): string =>
    value === undefined ? `${showSaid(last!)} (not valid)` : showValue(leaf, value);
  return {
    path,
    value: value === undefined && !last ? undefined : masked ? MASK : shown(),
    origin: originOf(leaf, outcome),
    overrode: [
      ...stack
        .filter((said) => !winners.includes(said))
        .reverse()
        .map(tell),
      ...(isMap ? [] : preset),
    ],
    merged: [...winners.slice(0, -1).reverse().map(tell), ...(isMap ? preset : [])],
  };
}

function* explainContainer(
  resolved: Resolved,
  container: Container,
  stem: string,
  masking: Masking,
): Iterable<ExplainedValue> {
  for (const child of resolved.membersOf(container)) {
    const path = stem + child.key;
    if (resolved.absent?.has(child))
      yield { path, value: undefined, origin: undefined, overrode: [], merged: [] };
    else if (child.kind === 'section')
      yield* explainContainer(resolved, child, `${path}.`, masking);
    else if (child.kind === 'list') {
      const { elements } = resolved.lists[child.slot]!;
      yield* explainList(path, resolved.lists[child.slot]!, child.isKeyed ? '{}' : '[]');
      for (const element of elements)
        yield* explainContainer(element, child, `${path}.${element.index}.`, masking);
    } else if (!child.settings.retired) yield explainLeaf(resolved, child, path, masking);
  }
  if (container.kind !== 'command') return;
  const counts = new Map<Container, number>();
  for (const use of resolved.uses) {
    const { holder } = use;
    const index = counts.get(holder) ?? 0;
    counts.set(holder, index + 1);
    const isRepeatable = holder.kind === 'command' && holder.settings.repeatable;
    yield* explainContainer(
      use,
      holder,
      `${stem}${holder.key}.${isRepeatable ? `${index}.` : ''}`,
      masking,
    );
  }
}

export function explanationOf(
  tree: Tree,
  root: Resolved,
  files: readonly FileLookup[],
  options: ExplainOptions = {},
): Explanation {
  return {
    values: [...explainContainer(root, root.holder, '', options.secrets ? undefined : tree)],
    files: files.map((file) => ({ ...file })),
  };
}

function whereFrom(origin: Origin): string {
  return printable(describeOrigin(origin));
}

function rowOf({ path, value, origin, overrode, merged }: ExplainedValue): string[] {
  return [
    printable(path),
    clip(value ?? '(unset)', WIDEST_COLUMN),
    [...(origin ? [origin] : []), ...merged.map((part) => part.origin)].map(whereFrom).join(' + '),
    overrode
      .map((lower) => `${clip(lower.value, WIDEST_COLUMN)} (${whereFrom(lower.origin)})`)
      .join(', '),
  ];
}

/** Goes through the values twice, for the widths and for the lines, so as not to hold them all. */
export function explain(
  tree: Tree,
  root: Resolved,
  files: readonly FileLookup[],
  options: ExplainOptions = {},
): string {
  const values = (): Iterable<ExplainedValue> =>
    explainContainer(root, root.holder, '', options.secrets ? undefined : tree);
  const heading = ['Setting', 'Value', 'From', 'Overrode'];
  let widths = heading.slice(0, -1).map(widthOf);
  for (const value of values()) {
    const row = rowOf(value);
    widths = widths.map((widest, at) =>
      Math.max(widest, Math.min(widthOf(row[at]!), WIDEST_PADDING)),
    );
  }
  const lines = new LongText('\n');
  const add = (row: string[]): void =>
    lines.add(
      row
        .map((text, at) => padTo(text, widths[at] ?? 0))
        .join('  ')
        .trimEnd(),
    );
  add(heading);
  for (const value of values()) add(rowOf(value));
  if (files.length > 0) lines.add('\nFiles looked for:');
  for (const { path, found } of files)
    lines.add(`  ${printable(path)} (${found ? 'read' : 'not found'})`);
  return lines.toString();
}
