import { ValidationError } from '../base/errors.js';
import type { Callbacks } from '../definition/command.js';
import type { Settings } from '../definition/settings.js';
import { type Resolved, winningData } from '../evaluate/resolved.js';
import { Usage } from '../evaluate/usage.js';
import type { Report, Veil } from '../report/report.js';
import type { LeafNode } from '../tree/nodes.js';
import { forEachElement } from '../values/elements.js';

function callEachOf(resolved: Resolved, leaf: LeafNode, report: Report, results?: unknown[]): void {
  const outcome = resolved.outcomes[leaf.slot];
  if (!outcome?.winners.length) return;
  forEachElement(leaf.type, outcome.value, (element) => {
    try {
      const result = leaf.settings.each!(element);
      results?.push(result);
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      const data = winningData(leaf, outcome)!;
      const message = (veil: Veil): string =>
        `${veil.name(data)}: ${veil.verdict(error.message, data, element) ?? 'the value is not valid'}`;
      report.fail({ code: 'validation', message, path: resolved.pathOf(leaf), data });
    }
  });
}

/** Calls `each` of every option that was set. What they refuse goes to the report, and what they return to `results`. */
export function callEach(resolved: Resolved, report: Report, results?: unknown[]): void {
  for (const leaf of resolved.holder.leaves)
    if (leaf.settings.each) callEachOf(resolved, leaf, report, results);
  for (const { elements } of resolved.lists)
    for (const element of elements) callEach(element, report, results);
  for (const use of resolved.uses) callEach(use, report, results);
}

/**
 * The calls to one kind of callback: a level's commands in order, its groups in use, then itself.
 * For `onComplete`, what is `immediate` comes first, with all that is inside it.
 */
export function callsOf(
  kind: 'onComplete' | 'run',
  root: Resolved,
  settings: Settings,
): (() => unknown)[] {
  const early: (() => unknown)[] = [];
  const calls: (() => unknown)[] = [];
  const usage = new Usage();
  const isImmediate = (own: { immediate?: boolean }): boolean =>
    kind === 'onComplete' && !!own.immediate;
  const visit = (resolved: Resolved, isInsideEarly: boolean): void => {
    const { holder, values } = resolved;
    if (holder.kind !== 'command') return;
    const isEarly = isInsideEarly || isImmediate(holder.settings);
    for (const use of resolved.uses) visit(use, isEarly);
    const groups = holder.groups.filter(
      (group) => group.settings[kind] && usage.witness(resolved, group),
    );
    groups.sort((a, b) => Number(isImmediate(b.settings)) - Number(isImmediate(a.settings)));
    for (const node of [...groups, holder]) {
      const callback = (node.settings as Callbacks<object, Settings>)[kind];
      const queue = isEarly || isImmediate(node.settings) ? early : calls;
      if (callback) queue.push(() => callback(values, settings));
    }
  };
  visit(root, false);
  return [...early, ...calls];
}
