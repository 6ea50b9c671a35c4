'use late';

import type { Binding } from '../data/binding.js';
import type { Data } from '../data/data.js';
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

/** Whether `variable` is `declared` with names in place of its `#`, and with `hasKey`, a key behind. */
function fits(variable: string, declared: string, hasKey: boolean): boolean {
  if (!hasKey && !declared.includes('#')) return variable === declared;
  const pattern = declared.replace(/[^\w#]/g, '\\$&').replaceAll('#', '.+');
  return new RegExp(`^${pattern}${hasKey ? '' : '$'}`).test(variable);
}

/**
 * Variants that share a key may each have flags and variables of their own for it. A member of one
 * variant's section is also a key of another's map, or the name of a record.
 */
export function answersTo(leaf: LeafNode, data: Data): boolean {
  const { flag, former, firstArgument, parents } = data.item;
  if (flag === undefined || former !== undefined) return true;
  const hasKey = data.kind === 'table' && !data.declared;
  if (firstArgument === undefined)
    return variablesOf(leaf).some((declared) => fits(flag, declared, hasKey));
  if (leaf.settings.argv === false) return false;
  const isByPath = flag.endsWith(`.${leaf.name}`) && parents.length > leaf.parent.parents.length;
  return hasKey || isByPath || leaf.names.some((name) => name.flag === flag);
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
