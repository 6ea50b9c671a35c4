import { describeOrigin, inputTexts, isMarker, type Origin } from '../base/item.js';
import { padTo, widthOf } from '../base/layout.js';
import type { FileLookup } from '../base/report.js';
import { clip, MASK, printable } from '../base/text.js';
import type { Claim } from '../convert/convert.js';
import type { ExplainedValue, ExplainOptions, Explanation } from '../definition/settings.js';
import { DEFAULT_ORIGIN, isSecret, originOf, type Resolved } from '../resolve/resolved.js';
import type { Container, LeafNode } from '../tree/nodes.js';
import { showPlain } from '../values/plain.js';
import { showValue } from './facts.js';

const WIDEST_CELL = 60;

/** A claim that lost is never converted, so it is shown as it was written. */
function showClaim({ mentions }: Claim): string {
  const said = mentions
    .filter(({ item }) => !isMarker(item))
    .map(({ item, keys, name }) => {
      const texts = item.bare ? [name.value ?? 'true'] : inputTexts(item.inputs);
      const isArray = item.inputs.length > 1 || Array.isArray(item.inputs[0]);
      const text = isArray ? showPlain(texts) : printable(texts[0] || '""');
      return keys.length > 0 ? `${printable(keys.join('.'))} = ${text}` : text;
    });
  return said.join(', ') || '{}';
}

function explainLeaf(
  resolved: Resolved,
  leaf: LeafNode,
  path: string,
  { secrets }: ExplainOptions,
): ExplainedValue {
  const outcome = resolved.outcomes[leaf.slot]!;
  const { value, claims, winners, base } = outcome;
  const masked = !secrets && isSecret(leaf, outcome);
  const told = (text: () => string, origin: Origin): ExplainedValue['merged'][number] => ({
    value: masked ? MASK : text(),
    origin,
  });
  const tell = (claim: Claim): ReturnType<typeof told> =>
    told(() => showClaim(claim), claim.mentions[0]!.item.origin);
  const last = winners.at(-1);
  const preset =
    last && leaf.settings.default !== undefined
      ? [told(() => showValue(leaf, base), DEFAULT_ORIGIN)]
      : [];
  const isMap = leaf.type.shape === 'map';
  const shown = (): string =>
    value === undefined ? `${showClaim(last!)} (not valid)` : showValue(leaf, value);
  return {
    path,
    value: value === undefined && !last ? undefined : masked ? MASK : shown(),
    origin: originOf(leaf, outcome),
    overrode: [
      ...claims
        .filter((claim) => !winners.includes(claim))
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
  options: ExplainOptions,
): Iterable<ExplainedValue> {
  for (const child of container.children) {
    const path = stem + child.key;
    if (child.kind === 'section') yield* explainContainer(resolved, child, `${path}.`, options);
    else if (child.kind === 'list') {
      const { elements, item } = resolved.lists[child.slot]!;
      if (elements.length === 0)
        yield {
          path,
          value: '[]',
          origin: item?.origin ?? DEFAULT_ORIGIN,
          overrode: [],
          merged: [],
        };
      for (const element of elements)
        yield* explainContainer(element, child, `${path}.${element.index}.`, options);
    } else if (!child.settings.retired) yield explainLeaf(resolved, child, path, options);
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
      options,
    );
  }
}

export function explanationOf(
  root: Resolved,
  files: readonly FileLookup[],
  options: ExplainOptions = {},
): Explanation {
  return {
    values: [...explainContainer(root, root.holder, '', options)],
    files: files.map((file) => ({ ...file })),
  };
}

function whereFrom(origin: Origin): string {
  return printable(describeOrigin(origin));
}

export function renderExplanation({ values, files }: Explanation): string {
  const rows = values.map(({ path, value, origin, overrode, merged }) => [
    printable(path),
    clip(value ?? '(unset)', WIDEST_CELL),
    [...(origin ? [origin] : []), ...merged.map((part) => part.origin)].map(whereFrom).join(' + '),
    overrode
      .map((lower) => `${clip(lower.value, WIDEST_CELL)} (${whereFrom(lower.origin)})`)
      .join(', '),
  ]);
  const table = [['Setting', 'Value', 'From', 'Overrode'], ...rows];
  const widths = [0, 1, 2].map((column) =>
    table.reduce((widest, row) => Math.max(widest, widthOf(row[column]!)), 0),
  );
  const lines = table.map((row) =>
    row
      .map((text, column) => padTo(text, widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
  const looked = files.map(
    ({ path, found }) => `  ${printable(path)} (${found ? 'read' : 'not found'})`,
  );
  return [...lines, ...(looked.length > 0 ? ['', 'Files looked for:', ...looked] : [])].join('\n');
}
