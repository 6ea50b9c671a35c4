'use late';

import { DefinitionError, isRefusal, messageOf } from '../base/errors.js';
import { type Dictionary, isDictionary, mapValues, own } from '../base/objects.js';
import { DEFAULT_ORIGIN } from '../base/origin.js';
import type { Veil } from '../report/report.js';
import { replacePlaceholders } from '../tree/file-names.js';
import type { CommandNode, Container, LeafNode, Tree } from '../tree/nodes.js';
import { checkShape } from '../tree/presets.js';
import { mistake } from '../tree/settings-check.js';
import { applyChecks, forEachElement } from '../values/elements.js';
import { hasType } from '../values/plain.js';
import { hasKeys, innermost } from '../values/type.js';
import { assertSynchronous } from '../values/validator.js';
import type { Reading } from './reading.js';
import type { Member, Resolved } from './resolved.js';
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

function overlaid(base: unknown, top: unknown): unknown {
  if (!isDictionary(base) || !isDictionary(top)) return top === undefined ? base : top;
  return { ...base, ...mapValues(top, (value, key) => overlaid(own(base, key), value)) };
}

/** What is derived for a map lies over its declared default, key by key, as a layer would. */
function overDefaults(node: Container | LeafNode, derived: unknown): unknown {
  if (derived === undefined) return undefined;
  if (node.kind === 'leaf')
    return hasKeys(node.type) ? overlaid(node.settings.default, derived) : derived;
  const childAt = (key: string): Member => node.children.find((child) => child.key === key)!;
  const overMembers = (record: unknown, preset?: Dictionary): unknown =>
    isDictionary(record)
      ? mapValues(record, (value, key) =>
          own(preset, key) === undefined ? overDefaults(childAt(key), value) : value,
        )
      : record;
  if (node.kind !== 'list') return overMembers(derived);
  if (!node.isKeyed) return (derived as unknown[]).map((record) => overMembers(record));
  const presets = node.settings.default as Record<string, Dictionary> | undefined;
  return overlaid(
    presets,
    mapValues(derived as Dictionary, (record, name) => overMembers(record, own(presets, name))),
  );
}

/** The files and the profile were chosen before there were values to derive from. */
function refuseLateChoices(
  { root, settings, profileOption }: Tree,
  { holder }: Resolved,
  derived: Dictionary,
): void {
  const choosers = profileOption ? [profileOption] : [];
  const names = [settings.config?.files ?? [], settings.env?.dotenv ?? []].flat(2);
  for (const name of names)
    if (typeof name === 'string')
      replacePlaceholders(root, name, (leaf) => (choosers.push(leaf), ''));
  const given = (node: LeafNode | Container): unknown =>
    node.parent ? own(given(node.parent) as Dictionary | undefined, node.key) : derived;
  const late = holder === root && choosers.find((leaf) => given(leaf) !== undefined);
  if (late) mistake(late.path, 'it chooses a file or a profile, so derive cannot give it');
}

/** What a command's `derive` gives; `undefined` if it needs a value that has a problem. */
export function deriveDefaults(
  tree: Tree,
  resolved: Resolved,
  soundness: Soundness,
): Dictionary | undefined {
  const command = resolved.holder as CommandNode;
  const values = guarded(resolved, command, resolved.values, soundness);
  try {
    const derived: unknown =
      assertSynchronous(command.settings.derive!(values as never), 'derive') ?? {};
    checkShape(command, derived, 'what derive gives', () => {});
    refuseLateChoices(tree, resolved, derived as Dictionary);
    return overDefaults(command, derived) as Dictionary;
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
