import type { Callbacks } from '../definition/command.js';
import type { Settings } from '../definition/settings.js';
import type { Resolved } from '../evaluate/resolved.js';
import { Usage } from '../evaluate/usage.js';
import { forEachElement } from '../values/elements.js';

/** Calls `each` of every option that was set. */
export function callEach(resolved: Resolved): void {
  for (const { settings, slot, type } of resolved.holder.leaves) {
    const { value, winners } = resolved.outcomes[slot]!;
    if (settings.each && winners.length > 0)
      forEachElement(type, value, (element) => settings.each!(element));
  }
  for (const { elements } of resolved.lists) elements.forEach(callEach);
  resolved.uses.forEach(callEach);
}

/** The calls to one kind of callback: a level's commands in order, its groups in use, then itself. */
export function callsOf(
  kind: 'onComplete' | 'run',
  root: Resolved,
  settings: Settings,
): (() => unknown)[] {
  const calls: (() => unknown)[] = [];
  const usage = new Usage();
  const visit = (resolved: Resolved): void => {
    const { holder, values } = resolved;
    if (holder.kind !== 'command') return;
    resolved.uses.forEach(visit);
    const groups = holder.groups.filter(
      (group) => group.settings[kind] && usage.witness(resolved, group),
    );
    for (const node of [...groups, holder]) {
      const callback = (node.settings as Callbacks<object, Settings>)[kind];
      if (callback) calls.push(() => callback(values, settings));
    }
  };
  visit(root);
  return calls;
}
