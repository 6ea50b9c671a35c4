import { type Dictionary, toArray } from '../base/objects.js';
import type { OptionDeclaration, OptionDefaults } from '../definition/option.js';
import type { Options, SectionDeclaration } from '../definition/section.js';
import { holdsNull } from '../values/type.js';
import { checkDefault, childPath, createLeaf, holderOf } from './leaf.js';
import { nameLeaf } from './names.js';
import {
  ANY_NUMBER,
  type Container,
  type LeafNode,
  type ListNode,
  NONE,
  type SectionNode,
} from './nodes.js';
import { checkShape } from './presets.js';
import { checkSettings, mistake, SECTION_SETTINGS, toBounds } from './settings-check.js';
import { nameIn, separatorIn, variableStem, variableWordOf } from './spelling.js';
import { addVariants } from './variants.js';

/** What building gathers across all commands. */
export interface Registry {
  readonly leaves: LeafNode[];
  readonly variables: Map<string, LeafNode[]>;
  hasChecks: boolean;
  takesNull: boolean;
}

export function registerVariable(registry: Registry, leaf: LeafNode, variable: string): void {
  if (leaf.variable === undefined) leaf.variable = variable;
  else leaf.laterVariables = [...leaf.laterVariables, variable];
  const sharing = registry.variables.get(variable);
  if (!sharing) return void registry.variables.set(variable, [leaf]);
  // Commands may share a variable on purpose, as when they share a set of options.
  const other = sharing.find(
    ({ owner, settings }) => owner === leaf.owner || !settings.env || !leaf.settings.env,
  );
  if (other)
    mistake(leaf.path, `the variable ${variable} is also that of ${other.path}; set env on one`);
  sharing.push(leaf);
}

function addLeaf(registry: Registry, leaf: LeafNode): void {
  const { owner, parent, settings } = leaf;
  nameLeaf(leaf);
  owner.leaves.push(leaf);
  registry.leaves.push(leaf);
  const { type } = leaf;
  registry.takesNull ||=
    type.shape === 'scalar' ? !!(type.nullable ?? type.isJson) : holdsNull(type);
  if (owner.kind === 'list' && (leaf.role === 'positional' || settings.env)) {
    mistake(
      leaf.path,
      'a member of a section list or map cannot be a positional, or name its own variable',
    );
  }
  if (leaf.role === 'positional' && owner.kind === 'command') owner.positionals.push(leaf);
  if (settings.env)
    for (const name of new Set(toArray(settings.env))) registerVariable(registry, leaf, name);
  else if (settings.env === undefined && parent.variablePrefix !== undefined) {
    registerVariable(registry, leaf, parent.variablePrefix + variableWordOf(leaf));
  }
}

function createSection(
  key: string,
  declaration: SectionDeclaration,
  parent: Container,
  inherited: OptionDefaults,
): SectionNode | ListNode {
  const { settings } = declaration;
  const name = nameIn(parent, key);
  const path = childPath(parent, key);
  const isList = declaration.kind === 'sectionList';
  const stem = variableStem(parent, key);
  const owner = holderOf(parent);
  const section: SectionNode = {
    kind: 'section',
    key,
    name,
    path,
    description: settings.description ?? '',
    hidden: settings.hidden ?? false,
    parent,
    owner,
    settings,
    isOptional: !!settings.optional || (parent.kind === 'section' && parent.isOptional),
    parents: [...parent.parents, name],
    flagPrefix: isList ? '' : `${parent.flagPrefix}${name}.`,
    variablePrefix: isList && stem !== undefined ? `${stem}#${separatorIn(parent)}` : stem,
    children: [],
    spellings: new Map(),
    needs: NONE,
    excludes: NONE,
    memberOf: NONE,
  };
  if (!isList) return section;
  return {
    ...section,
    kind: 'list',
    slot: owner.lists.length,
    isKeyed: !!declaration.isKeyed,
    configurable: inherited.configurable ?? true,
    expected: toBounds(path, 'expected', settings.expected) ?? ANY_NUMBER,
    leaves: [],
    lists: [],
    flags: new Map(),
  };
}

function addSection(
  registry: Registry,
  key: string,
  declaration: SectionDeclaration,
  parent: Container,
  outer: OptionDefaults | undefined,
): SectionNode | ListNode {
  checkSettings(childPath(parent, key), declaration.settings, SECTION_SETTINGS);
  let inherited = outer;
  for (const name of ['hidden', 'secret', 'configurable', 'argv'] as const) {
    const value = declaration.settings[name];
    if (value !== undefined) inherited = { ...inherited, [name]: value };
  }
  const node = createSection(key, declaration, parent, inherited ?? {});
  if (node.kind === 'list') node.owner.lists.push(node);
  addOptions(registry, declaration.options, node, inherited);
  const { variants, settings } = declaration;
  registry.hasChecks ||= !!settings.check;
  if (node.kind === 'list') {
    if (settings.optional) mistake(node.path, 'only a section can be optional');
    if (node.isKeyed && settings.merge) mistake(node.path, 'a section map always merges by name');
    if (settings.default !== undefined)
      checkShape(node, settings.default, 'the default', checkDefault);
  } else if (variants) {
    addVariants(registry, node, Object.keys(variants), (name, view) =>
      addOptions(registry, variants[name], node, inherited, view),
    );
  }
  return node;
}

/** Builds the nodes for `options` inside `container`, and lists them in `view`. */
export function addOptions(
  registry: Registry,
  options: Options | undefined,
  container: Container,
  inherited: OptionDefaults | undefined,
  view = container,
): void {
  const { spellings } = view;
  for (const key of Object.keys(options ?? {})) {
    const declaration = (options as Dictionary)[key] as
      OptionDeclaration | SectionDeclaration | undefined;
    let child: Container['children'][number];
    if (declaration?.settings === undefined || (declaration.kind as string) === 'command') {
      mistake(
        childPath(container, key),
        'make it with option, positional, flag, count, section, sectionList, sectionMap or variant',
      );
    } else if ('options' in declaration) {
      child = addSection(registry, key, declaration, container, inherited);
    } else {
      child = createLeaf(key, declaration, container, inherited);
      addLeaf(registry, child);
    }
    if (spellings.has(child.name))
      mistake(child.path, `another key gives the name ${child.name} too`);
    spellings.set(child.name, child).set(key, child);
    view.children.push(child);
  }
}
