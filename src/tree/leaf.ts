import { isRefusal } from '../base/errors.js';
import { toArray } from '../base/objects.js';
import type { OptionDeclaration, OptionDefaults, OptionSettings } from '../definition/option.js';
import { isUnitOf, withUnit } from '../values/bare-unit.js';
import { applyChecks, forEachElement } from '../values/elements.js';
import { listMembers } from '../values/members.js';
import { hasType } from '../values/plain.js';
import { bool, int } from '../values/scalars.js';
import { schemaDefault } from '../values/schema-defaults.js';
import { asValueType } from '../values/t.js';
import {
  innermost,
  isOpenEnded,
  isSequence,
  type ScalarType,
  takesPair,
  type ValueType,
} from '../values/type.js';
import { type AnyValidator, failureOf, type Rule, toRule } from '../values/validator.js';
import { ANY_NUMBER, type Container, type Holder, type LeafNode, NONE } from './nodes.js';
import { isBooleanFlag } from './query.js';
import { checkSettings, mistake, OPTION_SETTINGS, toBounds } from './settings-check.js';
import { nameIn } from './spelling.js';

export function childPath(parent: Container, key: string): string {
  return parent.path === '' && !parent.parent ? key : `${parent.path}.${key}`;
}

export function holderOf(container: Container): Holder {
  return container.kind === 'section' ? container.owner : container;
}

function toRules(given: AnyValidator | readonly AnyValidator[] | undefined): readonly Rule[] {
  return given === undefined ? NONE : toArray(given).map(toRule);
}

function inUnit(type: ValueType, unit: string, path: string): ValueType {
  if (typeof unit !== 'string' || !isUnitOf(type, unit))
    mistake(
      path,
      "unit needs a duration ('ms', 's', 'h'...) or a size ('kB', 'MiB'...) that it fits",
    );
  return withUnit(type, unit);
}

/** A schema's own default serves where the option has none, if the option's checks take it. */
function withSchemaDefault(type: ScalarType, settings: OptionSettings): OptionSettings {
  if (settings.default !== undefined || settings.required) return settings;
  const value = schemaDefault(type.schema!);
  const pure = toRules(settings.check).filter((rule) => rule.pure);
  const serves = value !== undefined && !failureOf(() => applyChecks(pure, type, value, ''));
  return serves ? { ...settings, default: value } : settings;
}

/** Refuses a default that no source could have given. */
export function checkDefault(leaf: LeafNode, value: unknown): void {
  const { type, path } = leaf;
  if (!hasType(type, value))
    mistake(path, `the default is not of type ${type.name}${choicesOf(leaf)}`);
  if (leaf.checks.length > 0) applyChecksToDefault(leaf, value);
}

function choicesOf({ type, secret }: LeafNode): string {
  const inner = innermost(type);
  return inner.shape === 'scalar' && inner.choices && !secret
    ? ` (${listMembers(inner.choices())})`
    : '';
}

function applyChecksToDefault(leaf: LeafNode, value: unknown): void {
  const { type, path } = leaf;
  // The others depend on the machine or the moment, and a user may yet override the default.
  const pure = leaf.checks.filter((rule) => rule.pure);
  try {
    forEachElement(type, value, (element, index) =>
      applyChecks(pure, innermost(type), element, '', undefined, index),
    );
  } catch (error) {
    mistake(
      path,
      `the default ${isRefusal(error) && !leaf.secret ? error.message : 'fails its check'}`,
    );
  }
}

function checkLeaf(leaf: LeafNode, own: OptionSettings): void {
  const { type, path, settings } = leaf;
  if (settings.default !== undefined) checkDefault(leaf, settings.default);
  const { implicit } = settings;
  if (implicit !== undefined && typeof implicit !== 'string' && !hasType(type, implicit)) {
    mistake(path, `the implicit value is not of type ${type.name}`);
  }
  if (own.negatable && !isBooleanFlag(leaf)) mistake(path, 'negatable needs a boolean flag');
  if (own.argv === false && leaf.role === 'positional')
    mistake(path, 'a positional cannot have argv: false');
  if (settings.delimiter === '') mistake(path, 'the delimiter cannot be empty');
  if (own.merge === 'append' && !isSequence(type))
    mistake(path, "merge: 'append' needs a list or a set");
  if (leaf.expected.min > 1 && !isOpenEnded(type) && type.shape !== 'tuple') {
    mistake(path, 'expected needs a list, a set or a map');
  }
}

export function createLeaf(
  key: string,
  declaration: OptionDeclaration,
  parent: Container,
  inherited: OptionDefaults | undefined,
): LeafNode {
  const path = childPath(parent, key);
  const own = declaration.settings as OptionSettings;
  checkSettings(path, own, OPTION_SETTINGS);
  const role = declaration.kind;
  // A count keeps adding, whatever `repeat` the options around it have.
  let settings: OptionSettings = inherited
    ? { ...inherited, ...(role === 'count' && { repeat: 'sum' }), ...own }
    : own;
  const standard = role === 'count' ? int : role === 'flag' ? bool : undefined;
  const owner = holderOf(parent);
  const type = asValueType(declaration.type ?? standard, path);
  // On the command line a pair is taken like a list of at most two.
  if (takesPair(type)) settings = { ...settings, greedy: false, expected: [1, 2] };
  const leaf: LeafNode = {
    kind: 'leaf',
    role,
    key,
    name: nameIn(parent, key),
    path,
    description: settings.description ?? '',
    hidden: settings.hidden ?? false,
    parent,
    owner,
    slot: owner.leaves.length,
    type: own.unit === undefined ? type : inUnit(type, own.unit, path),
    settings: type.shape === 'scalar' && type.schema ? withSchemaDefault(type, settings) : settings,
    secret: settings.secret ?? false,
    configurable: settings.configurable ?? true,
    expected: toBounds(path, 'expected', settings.expected) ?? ANY_NUMBER,
    checks: toRules(settings.check),
    transforms: toRules(settings.transform),
    names: [],
    variable: undefined,
    laterVariables: NONE,
    unlisted: NONE,
    formers: NONE,
    builtin: undefined,
    needs: NONE,
    excludes: NONE,
    memberOf: NONE,
  };
  checkLeaf(leaf, own);
  return leaf;
}
