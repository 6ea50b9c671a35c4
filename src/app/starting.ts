'use late';

import { Enabling } from '../evaluate/enabling.js';
import type { Surroundings } from '../host/paths.js';
import type { Use } from '../merge/uses.js';
import type { Node } from '../tree/nodes.js';
import type { Switches } from '../tree/switches.js';

type IsOn = (node: Node) => boolean;

/**
 * Calls `onStart` for the commands and groups that the command line did not enter, and gives what
 * is switched on in each use.
 */
export function startUses(
  use: Use,
  switches: Switches,
  surroundings: Surroundings,
  switched = new Map<Use, IsOn>(),
): Map<Use, IsOn> {
  const { command, triggers, uses } = use;
  const opening = triggers[0]?.table;
  const isFromFile = !!opening && !switches.atEndOf(opening.item);
  if (isFromFile) switches.start(command, 0);
  // Each use of a repeatable command may have been switched its own way.
  const state = (): IsOn =>
    (command.settings.repeatable && opening && switches.atEndOf(opening.item)) ||
    switches.snapshot();
  const before = new Enabling(use, state(), surroundings);
  const unstarted = command.groups.filter(
    (group) =>
      group.settings.onStart &&
      (isFromFile || !switches.hasStarted(group)) &&
      before.isActive(group),
  );
  for (const group of unstarted) switches.start(group, 0);
  switched.set(use, state());
  const { isOn } = new Enabling(use, state(), surroundings);
  for (const inner of uses)
    if (isOn(inner.command)) startUses(inner, switches, surroundings, switched);
  return switched;
}
