import { type Dictionary, isArray, isDictionary, toArray } from '../base/objects.js';
import type { OptionDeclaration, OptionDefaults } from '../definition/option.js';
import type { Options, SectionDeclaration } from '../definition/section.js';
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
import { checkSettings, mistake, SECTION_SETTINGS, toBounds } from './settings-check.js';
import { nameIn, separatorIn, variableStem, variableWord } from './spelling.js';

/** What building gathers across all commands. */
export interface Registry {
  readonly leaves: LeafNode[];
  readonly variables: Map<string, LeafNode[]>;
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
  if (owner.kind === 'list' && (leaf.role === 'positional' || settings.env)) {
    mistake(
      leaf.path,
      'a member of a section list cannot be a positional, or name its own variable',
    );
  }
  if (leaf.role === 'positional' && owner.kind === 'command') owner.positionals.push(leaf);
  if (settings.env)
    for (const name of new Set(toArray(settings.env))) registerVariable(registry, leaf, name);
  else if (settings.env === undefined && parent.variablePrefix !== undefined) {
    registerVariable(registry, leaf, parent.variablePrefix + variableWord(leaf.key));
  }
}

/** Checks the default of a section list, or of something inside one. */
function checkPreset(node: LeafNode | SectionNode | ListNode, value: unknown): void {
  if (value === undefined) return;
  if (node.kind === 'leaf') return checkDefault(node, value);
  const records = node.kind === 'list' ? value : [value];
  if (!isArray(records) || !records.every(isDictionary))
    mistake(node.path, 'the default has the wrong shape');
  for (const record of records) {
    const unknown = Object.keys(record).find(
      (key) => !node.children.some((child) => child.key === key),
    );
    if (unknown !== undefined) mistake(node.path, `the default has the unknown key ${unknown}`);
    for (const child of node.children) checkPreset(child, record[child.key]);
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
    settings: settings as ListNode['settings'],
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
  if (node.kind === 'list') checkPreset(node, node.settings.default);
  return node;
}

/** Builds the nodes for `options` inside `container`. */
export function addOptions(
  registry: Registry,
  options: Options | undefined,
  container: Container,
  inherited: OptionDefaults | undefined,
): void {
  const { spellings } = container;
  for (const key of Object.keys(options ?? {})) {
    const declaration = (options as Dictionary)[key] as
      OptionDeclaration | SectionDeclaration | undefined;
    let child: Container['children'][number];
    if (declaration?.settings === undefined || (declaration.kind as string) === 'command') {
      mistake(
        childPath(container, key),
        'make it with option, positional, flag, count, section or sectionList',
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
    container.children.push(child);
  }
}
