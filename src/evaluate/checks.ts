'use late';

import { DefinitionError } from '../base/errors.js';
import { type Dictionary, own, toArray } from '../base/objects.js';
import type { Check, Objection } from '../definition/rules.js';
import type { Report, Veil } from '../report/report.js';
import type { Container } from '../tree/nodes.js';
import { divisionsOf } from '../tree/paths.js';
import { assertSynchronous } from '../values/validator.js';
import { lookUp } from './lookup.js';
import type { Resolved } from './resolved.js';
import { Soundness } from './soundness.js';

function tell(
  resolved: Resolved,
  container: Container,
  objection: Objection,
  report: Report,
): void {
  const { path: inner = '', message: said } =
    typeof objection === 'string' ? { path: '', message: objection } : objection;
  if (typeof said !== 'string') {
    throw new DefinitionError(
      `${container.path || 'the app'}: check must give nothing, a message, or { path, message }`,
    );
  }
  const whole = [resolved.pathOf(container), inner].filter(Boolean).join('.');
  const start = resolved.path === '' ? 0 : resolved.path.length + 1;
  const found = lookUp(resolved, whole.slice(start));
  // The keys inside a secret are part of it.
  const heads = found?.option?.leaf.secret ? [...divisionsOf(whole.slice(start))].slice(1) : [];
  const [option] = heads.find(([head]) => lookUp(resolved, head)?.option) ?? [];
  const path = option === undefined ? whole : whole.slice(0, start) + option;
  // A whole section has no one value to point at, so its header stands for it.
  const header = found?.option ? undefined : resolved.headerOf(found?.node ?? container);
  const joint = path === '' ? '' : inner !== '' && /^[a-z]/.test(said) ? ' ' : ': ';
  report.fail({
    code: 'validation',
    message: (veil: Veil) => path + joint + veil.verdict(said, undefined),
    path: path || undefined,
    data: found?.data ?? header,
    origin: found?.origin,
  });
}

/** Whether a member has no value, which a `derive` that could not run may have given it. */
function awaitsDerive(resolved: Resolved, container: Container): boolean {
  const isUnset = (node: Container['children'][number]): boolean =>
    node.kind === 'leaf'
      ? resolved.outcomes[node.slot]!.winners.length === 0
      : node.kind === 'section' && node.children.some(isUnset);
  return resolved.isUnderived && container.children.some(isUnset);
}

/** Calls the `check` of every section, record and command whose own values are good, innermost first. */
export function runChecks(root: Resolved, report: Report): void {
  const soundness = new Soundness(report.errors);
  const visit = (resolved: Resolved, container: Container, values: Dictionary): void => {
    const members = resolved.membersOf(container);
    for (const child of members) {
      const value = own(values, child.key);
      if (child.kind === 'section' && value) visit(resolved, child, value as Dictionary);
      if (child.kind !== 'list') continue;
      for (const element of resolved.lists[child.slot]!.elements)
        visit(element, child, element.values);
    }
    const check = container.settings.check as Check<Dictionary> | undefined;
    const isSound = (): boolean =>
      members.every((child) => soundness.isSound(resolved.pathOf(child)));
    if (check && isSound() && !awaitsDerive(resolved, container)) {
      for (const objection of toArray(assertSynchronous(check(values), 'a check') ?? undefined))
        if (objection) tell(resolved, container, objection as Objection, report);
    }
    if (container.kind === 'command')
      for (const use of resolved.uses) visit(use, use.holder, use.values);
  };
  visit(root, root.holder, root.values);
}
