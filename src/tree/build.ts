import { DEFAULT_LIMITS, type Limits } from '../base/read-context.js';
import { toArray } from '../base/objects.js';
import { kebab } from '../base/text.js';
import type { AppSettings } from '../definition/app.js';
import type {
  CommandDeclaration,
  CommandSettings,
  Grammar,
  GroupSettings,
} from '../definition/command.js';
import type { OptionDefaults } from '../definition/option.js';
import type { Options } from '../definition/section.js';
import { addBuiltinFlags, addConfigOption } from './builtins.js';
import { checkCommandNames } from './command-names.js';
import { addFurtherNames } from './further-names.js';
import { childPath } from './leaf.js';
import { checkFileSettings } from './file-names.js';
import { link } from './links.js';
import { hasLooseFlags, registerLooseFlags } from './names.js';
import { type CommandNode, type GroupNode, type LeafNode, NONE, type Tree } from './nodes.js';
import { addOptions, registerVariable, type Registry } from './options.js';
import { commandsBelow, findByKeys, lineageOf } from './query.js';
import {
  APP_SETTINGS,
  checkSettings,
  COMMAND_DEFAULTS,
  COMMAND_SETTINGS,
  CONFIG_SETTINGS,
  ENV_SETTINGS,
  GROUP_SETTINGS,
  mistake,
  OPTION_SETTINGS,
  toBounds,
} from './settings-check.js';
import { nameIn, variableStem } from './spelling.js';

// Deeper input would overflow the stack of the recursive reader.
const MAX_DEPTH = 1000;

const DEFAULT_GRAMMAR: Required<Grammar> = {
  ignoreCase: false,
  ignoreUnderscore: false,
  windowsStyle: false,
  singleDashLong: false,
  prefixMatching: false,
  fallthrough: false,
  extras: 'error',
  prefixCommand: false,
  validatePositionals: false,
  validateOptionArguments: false,
  configurable: false,
};

function inheritGrammar(settings: Grammar, outer: Required<Grammar>): Required<Grammar> {
  const grammar = { ...outer };
  for (const name of Object.keys(outer) as (keyof Grammar)[]) {
    if (settings[name] !== undefined) Object.assign(grammar, { [name]: settings[name] });
  }
  return grammar;
}

function createCommand(
  key: string,
  settings: CommandSettings,
  parent: CommandNode | undefined,
  variablePrefix: string | undefined,
): CommandNode {
  // A command whose key has dashes is typed with them, whatever the flags look like.
  const name = parent && !key.includes('-') ? nameIn(parent, key) : kebab(key);
  const path = parent ? childPath(parent, key) : '';
  const aliases = toArray(settings.alias).flatMap((text) =>
    text.split(',').map((alias) => alias.trim()),
  );
  const inheritedCount = { min: 0, max: parent?.requireCommands.max ?? Infinity };
  return {
    kind: 'command',
    key,
    name,
    path,
    description: settings.description ?? '',
    hidden: settings.hidden ?? false,
    parent,
    owner: parent,
    parents: parent ? [...parent.parents, name] : [],
    flagPrefix: '',
    variablePrefix,
    settings,
    grammar: inheritGrammar(settings, parent?.grammar ?? DEFAULT_GRAMMAR),
    names: [name, ...aliases],
    typedNames: [...new Set([name, ...aliases, kebab(key)])],
    requireCommands: toBounds(path, 'requireCommands', settings.requireCommands) ?? inheritedCount,
    requireOptions: toBounds(path, 'requireOptions', settings.requireOptions),
    children: [],
    spellings: new Map(),
    leaves: [],
    lists: [],
    commands: [],
    groups: [],
    positionals: [],
    builtins: [],
    flags: new Map(),
    looseFlags: new Map(),
    needs: NONE,
    excludes: NONE,
    memberOf: NONE,
  };
}

/** A command's callbacks are promised the values of these. */
function checkAppOptions(parent: CommandNode, key: string, promised: Options): void {
  const { options = {} } = lineageOf(parent)[0]!.settings;
  const other = Object.keys(promised).find((name) => promised[name] !== options[name]);
  if (other !== undefined)
    mistake(childPath(parent, key), `appOptions has ${other}, which is not that option of the app`);
}

function createGroup(key: string, settings: GroupSettings, command: CommandNode): GroupNode {
  const path = childPath(command, key);
  checkSettings(path, settings, GROUP_SETTINGS);
  return {
    kind: 'group',
    key,
    path,
    description: settings.description ?? '',
    hidden: settings.hidden ?? false,
    parent: command,
    owner: command,
    settings,
    requireOptions: toBounds(path, 'requireOptions', settings.requireOptions),
    members: NONE,
    enables: NONE,
    disables: NONE,
    needs: NONE,
    excludes: NONE,
    memberOf: NONE,
  };
}

/** A command's own settings over the `commandDefaults` of the levels around it, the nearest first. */
function withDefaults(own: CommandSettings, outer: CommandNode | undefined): CommandSettings {
  if (!outer) return own;
  const { commandDefaults } = outer.settings;
  const unset = Object.entries(commandDefaults ?? {}).filter(
    ([name]) => own[name as keyof CommandSettings] === undefined,
  );
  return withDefaults(
    commandDefaults ? { ...own, ...Object.fromEntries(unset) } : own,
    outer.parent,
  );
}

function fillCommand(
  registry: Registry,
  command: CommandNode,
  outer: OptionDefaults | undefined,
): void {
  const { optionDefaults, options, commands = {}, groups = {} } = command.settings;
  checkSettings(childPath(command, 'optionDefaults'), optionDefaults, OPTION_SETTINGS);
  checkSettings(
    childPath(command, 'commandDefaults'),
    command.settings.commandDefaults,
    COMMAND_DEFAULTS,
  );
  const inherited = optionDefaults ? { ...outer, ...optionDefaults } : outer;
  addOptions(registry, options, command, inherited);
  for (const [key, declaration] of Object.entries(commands)) {
    if (declaration?.kind !== 'command') mistake(childPath(command, key), 'make it with command');
    const { settings } = declaration as CommandDeclaration;
    checkSettings(childPath(command, key), settings, COMMAND_SETTINGS);
    if (settings.appOptions) checkAppOptions(command, key, settings.appOptions);
    const child = createCommand(
      key,
      withDefaults(settings, command),
      command,
      variableStem(command, key),
    );
    checkCommandNames(child, command);
    command.commands.push(child);
    fillCommand(registry, child, inherited);
  }
  for (const [key, settings] of Object.entries(groups)) {
    command.groups.push(createGroup(key, settings as GroupSettings, command));
  }
}

function limitsOf(limits: NonNullable<AppSettings['limits']>): Limits {
  const {
    bytes = DEFAULT_LIMITS.bytes,
    depth = DEFAULT_LIMITS.depth,
    arguments: count = DEFAULT_LIMITS.arguments,
    // An app that lets in more bytes or arguments has the memory for more entries too.
    entries = Math.ceil(
      DEFAULT_LIMITS.entries *
        Math.max(1, bytes / DEFAULT_LIMITS.bytes, count / DEFAULT_LIMITS.arguments),
    ),
  } = limits;
  if (!(bytes >= 0 && count >= 0 && depth >= 0 && entries >= 0))
    mistake('limits', 'each must be a number, 0 or more');
  return { bytes, depth: Math.min(depth, MAX_DEPTH), arguments: count, entries };
}

function findProfileOption(root: CommandNode, key: string | undefined): LeafNode | undefined {
  if (key === undefined) return undefined;
  const node = findByKeys(root, key);
  if (node?.kind === 'leaf' && node.owner === root) return node;
  return mistake('config.profile', `"${key}" is no option of the app`);
}

function mayHaveFurtherNames({ settings, path }: LeafNode): boolean {
  return settings.was !== undefined || !!settings.negatable || /\d[A-Z]/.test(path);
}

/** Turns a definition into the option tree, refusing every mistake that can be seen in it. */
export function buildTree(settings: AppSettings, name: string): Tree {
  checkSettings('', settings, APP_SETTINGS);
  checkSettings('config', settings.config, CONFIG_SETTINGS);
  checkSettings('env', settings.env, ENV_SETTINGS);
  const max = settings.config?.max;
  if (typeof max === 'number' && !(max >= 1)) mistake('config.max', 'it must be 1 or more');
  const separator = settings.env?.separator ?? '_';
  if (separator !== '_' && !/^[^\s=#]+$/.test(separator))
    mistake('env.separator', 'it must be something that a variable can hold, such as "__"');
  const stem = settings.env?.prefix ?? undefined;
  const prefix = stem === undefined || stem === '' || stem.endsWith('_') ? stem : `${stem}_`;
  const root = createCommand('', settings as CommandSettings, undefined, prefix);
  const registry: Registry = {
    leaves: [],
    variables: new Map(),
    hasChecks: false,
    takesNull: false,
  };
  fillCommand(registry, root, undefined);
  if (settings.naming ?? registry.leaves.some(mayHaveFurtherNames))
    addFurtherNames(registry, root, settings.naming);
  const commands = [root, ...commandsBelow(root)];
  commands.filter(hasLooseFlags).forEach(registerLooseFlags);

  const configOption = addConfigOption(root, settings);
  if (configOption && prefix !== undefined)
    registerVariable(registry, configOption, `${prefix}CONFIG`);
  for (const command of commands) addBuiltinFlags(command, settings);
  link(commands, registry.leaves);
  const { config } = settings;
  if (config && (config.files ?? config.formats ?? config.include) !== undefined)
    checkFileSettings(root, config);
  return {
    name,
    root,
    settings,
    limits: settings.limits ? limitsOf(settings.limits) : DEFAULT_LIMITS,
    leaves: registry.leaves,
    variables: registry.variables,
    configOption,
    profileOption: findProfileOption(root, settings.config?.profile),
    hasSecrets: registry.leaves.some((leaf) => leaf.secret),
    hasChecks: registry.hasChecks || commands.some((command) => command.settings.check),
    takesNull: registry.takesNull,
    hasOnStart: commands.some(
      (command) =>
        command.settings.onStart ?? command.groups.some((group) => group.settings.onStart),
    ),
  };
}
