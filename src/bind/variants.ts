'use late';

import type { ConfigItem } from '../base/item.js';
import type { Binding } from '../data/binding.js';
import { type AnyProblem, Report } from '../report/report.js';
import type { LeafNode, SectionNode } from '../tree/nodes.js';
import { variablesOf } from '../tree/query.js';

/**
 * The tag may come from any layer, so a key is bound as each variant would take it. What a variant
 * has against the key is kept aside, to be told only if that variant is chosen.
 */
export function objectionsOf(report: Report, binding: Binding, view: SectionNode): Report {
  const asides = (report.asides ??= new Map());
  const byView: Map<SectionNode, Report> = asides.get(binding) ?? new Map();
  if (!byView.has(view)) {
    report.budget.spend(1, binding.tables[0]?.item.origin);
    asides.set(binding, byView.set(view, new Report(report.budget)));
  }
  return byView.get(view)!;
}

/** Variants that share a key may each have flags and variables of their own for it. */
export function answersTo(leaf: LeafNode, { flag, former, firstArgument }: ConfigItem): boolean {
  if (flag === undefined || former !== undefined) return true;
  if (firstArgument === undefined) return variablesOf(leaf).includes(flag);
  return leaf.settings.argv !== false && leaf.names.some((name) => name.flag === flag);
}

/**
 * Tells what `chosen` has against one layer's keys. With `lenient`, a key that any variant takes
 * passes in silence.
 */
export function tellObjections(
  report: Report,
  binding: Binding,
  chosen: SectionNode,
  lenient: boolean,
): void {
  const views = chosen.viewOf!.variants!.values();
  const all = Array.from(views, (view) => objectionsOf(report, binding, view));
  const refused = all.map(
    ({ warnings, errors }) => new Set([...warnings, ...errors].map(({ data }) => data?.item)),
  );
  const stands = ({ data }: AnyProblem): boolean =>
    !lenient || refused.every((items) => items.has(data?.item));
  const { warnings, errors, remaining, asides } = objectionsOf(report, binding, chosen);
  for (const warning of warnings) if (stands(warning)) report.warn(warning);
  for (const error of errors) if (stands(error)) report.fail({ ...error, isOfVariant: true });
  const fewest = all.reduce((a, b) => (b.remaining.length < a.remaining.length ? b : a));
  for (const extra of lenient ? fewest.remaining : remaining) report.remaining.push(extra);
  for (const [inner, byView] of asides ?? [])
    report.asides!.set(inner, new Map([...(report.asides!.get(inner) ?? []), ...byView]));
}
