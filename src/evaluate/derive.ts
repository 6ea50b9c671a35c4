'use late';

import { DefinitionError, isRefusal, messageOf } from '../base/errors.js';
import { type Dictionary, isDictionary, own } from '../base/objects.js';
import { DEFAULT_ORIGIN } from '../base/origin.js';
import type { Veil } from '../report/report.js';
import type { CommandNode, Container } from '../tree/nodes.js';
import { checkShape } from '../tree/presets.js';
import { applyChecks, forEachElement } from '../values/elements.js';
import { hasType } from '../values/plain.js';
import { innermost } from '../values/type.js';
import { assertSynchronous } from '../values/validator.js';
import type { Reading } from './reading.js';
import type { Resolved } from './resolved.js';
import type { Soundness } from './soundness.js';

const UNSOUND = new Error('this value has a problem of its own');

/** The values, with each that is wrong or missing made to throw when it is read. */
function guarded(
  resolved: Resolved,
  container: Container,
  values: Dictionary,
  soundness: Soundness,
): Dictionary {
  const copy = { ...values };
  for (const child of resolved.membersOf(container)) {
    if (soundness.isSound(resolved.pathOf(child))) continue;
    const value = own(values, child.key);
    const get = (): unknown => {
      if (child.kind !== 'section' || !isDictionary(value)) throw UNSOUND;
      return guarded(resolved, child, value, soundness);
    };
    Object.defineProperty(copy, child.key, { get });
  }
  return Object.freeze(copy);
}

/** What a command's `derive` gives; `undefined` if it needs a value that has a problem. */
export function deriveDefaults(resolved: Resolved, soundness: Soundness): Dictionary | undefined {
  const command = resolved.holder as CommandNode;
  const values = guarded(resolved, command, resolved.values, soundness);
  try {
    const derived: unknown =
      assertSynchronous(command.settings.derive!(values as never), 'derive') ?? {};
    checkShape(command, derived, 'what derive gives', () => {});
    return derived as Dictionary;
  } catch (error) {
    if (error === UNSOUND) return undefined;
    throw error;
  }
}

/** Whether an option's type and checks take a derived default. If it would be used, a refusal is told. */
export function acceptsDerived(reading: Reading, value: unknown, isUsed: boolean): boolean {
  const { leaf, path, surroundings, report } = reading;
  const { type, checks } = leaf;
  const refuse = (reason: (veil: Veil) => string): false => {
    const message = (veil: Veil): string => `${path}: its derived default ${reason(veil)}; set it`;
    if (isUsed) report.fail({ code: 'validation', message, path, origin: DEFAULT_ORIGIN });
    return false;
  };
  if (!hasType(type, value)) return refuse(() => `is not of type ${type.name}`);
  try {
    if (isUsed)
      forEachElement(type, value, (element, index) =>
        applyChecks(checks, innermost(type), element, surroundings.cwd, undefined, index),
      );
    return true;
  } catch (error) {
    if (error instanceof DefinitionError) throw error;
    if (leaf.secret) return refuse(() => 'is not valid');
    const said = (veil: Veil): string => veil.verdict(messageOf(error), undefined) ?? '';
    return refuse((veil) => (isRefusal(error) ? said(veil) : `is not valid: ${said(veil)}`));
  }
}
