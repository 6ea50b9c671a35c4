import { ConfigError, type Issue } from '../base/errors.js';
import type { ConfigItem, Origin } from '../base/item.js';
import {
  type Conventions,
  type Environment,
  Priority,
  type Source,
  type SourceContext,
} from '../base/source.js';
import { didYouMean, limitedSuggestions, type Suggest } from '../base/suggest.js';
import { MASK, printable } from '../base/text.js';
import { path, platform } from '../host/builtins.js';
import { statOf } from '../host/files.js';
import { locateFile } from '../host/paths.js';
import { variableNames } from '../host/process.js';
import type { LeafNode, Tree } from '../tree/nodes.js';
import { keyedVariables } from './keyed-variables.js';
import { miscased } from './miscased-variables.js';
import { slipAdvice, strayAdvice } from './stray-variables.js';
import { readSecretFile } from './secret-files.js';
import { variableItems } from './variable-values.js';

const FILE_SUFFIX = '_FILE';

/** Where a variable was set. */
export type Locate = (variable: string) => { origin: Origin; length?: number | undefined };

export interface VariablesRead {
  readonly items: ConfigItem[];
  /** `PREFIX_CONFIG`. */
  readonly configItems: ConfigItem[];
  /** The variables that name an option, set or empty. */
  readonly known: ReadonlySet<string>;
}

/** Variables, for one parse. Besides items, they may name config files. */
export interface VariableSource extends Source {
  /** `PREFIX_CONFIG`, once the source has been read. */
  readonly configItems: ConfigItem[];
}

const VARIABLE_CONVENTIONS: Conventions = {
  stored: false,
  usesCommands: false,
  explicitFlags: false,
  divided: false,
  extras: 'warn',
  spelling: 'variable',
};

const inEnvironment: Locate = (name) => ({ origin: { source: 'env', name } });

class VariableReader implements VariablesRead {
  readonly items: ConfigItem[] = [];
  readonly configItems: ConfigItem[] = [];
  readonly known = new Set<string>();

  constructor(
    readonly tree: Tree,
    readonly env: Environment,
    readonly context: SourceContext,
    readonly locate: Locate,
  ) {}

  /** `declared` is `variable` as the tree has it, without the indexes of section lists. */
  read(
    leaf: LeafNode,
    variable: string,
    parents: string[],
    declared = variable,
    more?: Partial<ConfigItem>,
  ): void {
    const { tree, env } = this;
    const text = env[variable];
    const isSet = this.isSet(leaf, variable);
    const pointer = variable + FILE_SUFFIX;
    const file = this.fileOf(leaf, variable);
    this.known.add(variable);
    if (file !== undefined) this.known.add(pointer);
    if ((!isSet && !file) || this.isBeaten(leaf, declared, variable.slice(declared.length))) return;

    const label = file ? pointer : variable;
    const item = {
      parents,
      name: leaf.name,
      inputs: [text ?? ''],
      label,
      flag: declared,
      former: leaf.formers.find((former) => former.variable === declared)?.path,
      ...this.locate(label),
      ...more,
    };
    const whole: ConfigItem = file ? this.fromFile(leaf, item, file, isSet) : item;
    if (leaf.builtin) this.configItems.push(whole);
    else if (whole.failure || typeof whole.inputs[0] !== 'string') this.items.push(whole);
    else for (const part of variableItems(leaf, whole, tree.limits)) this.items.push(part);
  }

  private isSet(leaf: LeafNode, variable: string): boolean {
    const text = this.env[variable];
    return (
      typeof text === 'string' &&
      (text !== '' || (this.tree.settings.env?.empty === 'value' && !leaf.builtin))
    );
  }

  private fileOf(leaf: LeafNode, variable: string): string | undefined {
    const pointer = variable + FILE_SUFFIX;
    return leaf.secret && !this.tree.variables.has(pointer) ? this.env[pointer] : undefined;
  }

  /** Whether an earlier one of the option's variables is set, with the same `key` of a map behind it. */
  private isBeaten(leaf: LeafNode, variable: string, key: string): boolean {
    const place = leaf.laterVariables.indexOf(variable);
    const earlier = place < 0 ? [] : [leaf.variable!, ...leaf.laterVariables.slice(0, place)];
    return earlier.some((name) => this.isSet(leaf, name + key) || this.fileOf(leaf, name + key));
  }

  private fromFile(leaf: LeafNode, item: ConfigItem, file: string, alsoSet: boolean): ConfigItem {
    const { label = '' } = item;
    const failing = (code: Issue['code'], message: string): ConfigItem => ({
      ...item,
      failure: { code, message },
    });
    if (alsoSet)
      return failing('excludes', `${label.slice(0, -FILE_SUFFIX.length)} is set too: keep one`);
    this.context.noteDependency?.(file);
    try {
      const { file: whole } = locateFile(file, this.context);
      // A secret put here by mistake must not show, and would lie in no folder that is there.
      const isPath = /[^/\\][/\\]/.test(file) && statOf(path.dirname(whole));
      const asBytes = leaf.type.shape === 'scalar' && leaf.type.family === 'bytes';
      const input = readSecretFile(
        whole,
        isPath ? file : 'the file that it names',
        this.tree.limits.bytes,
        asBytes,
      );
      return { ...item, inputs: [input], verbatim: true };
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      return failing(error.issues[0]!.code, error.message);
    }
  }
}

/** Reads the variables whose names hold indexes, or the names and keys of maps. */
function readKeyed(
  reader: VariableReader,
  tree: Tree,
  options: [string, LeafNode][],
  env: Environment,
  locate: Locate,
): void {
  const separator = tree.settings.env?.separator ?? '_';
  const stems = options.map(([variable]) => variable.split('#', 1)[0]!);
  const names = Object.getOwnPropertyNames(env).filter((name) =>
    stems.some((stem) => name.startsWith(stem)),
  );
  if (names.length === 0) return;
  const read = keyedVariables(options, separator);
  const ranks = new Map(options.map(([variable], rank) => [variable, rank]));
  // In the order of the options, so that no origin depends on the order of the environment.
  const matches = names
    .filter((name) => !reader.known.has(name) && !tree.variables.has(name))
    .map((name) => ({ name, found: read(name) }))
    .filter(({ found }) => found.length > 0)
    .sort((a, b) => ranks.get(a.found[0]!.declared)! - ranks.get(b.found[0]!.declared)!);
  for (const { name, found } of matches) {
    for (const { variable, leaf, parents, stem, declared } of found.filter(
      ({ variable }) => !reader.known.has(variable),
    )) {
      // The keys of a secret map are part of the secret.
      const label = leaf.secret && stem !== undefined ? `${stem}${separator}${MASK}` : undefined;
      const { origin } = locate(name);
      const masked = label && {
        label,
        origin: origin.name === name ? { ...origin, name: label } : origin,
      };
      reader.read(leaf, variable, parents, declared, { looseKeys: parents.length + 1, ...masked });
    }
  }
}

/** Reads the environment, or the variables of one .env file. */
export function readVariables(
  tree: Tree,
  env: Environment,
  context: SourceContext,
  locate = inEnvironment,
): VariablesRead {
  const reader = new VariableReader(tree, env, context, locate);
  const prefix = tree.root.variablePrefix;
  // Asking the process for each variable is slow, so it is asked once which there are.
  const names = tree.variables.size > 0 ? variableNames(env) : [];
  const all = names ?? [];
  const present = prefix === undefined ? [] : all.filter((name) => name.startsWith(prefix));
  const mayBeUnlisted = !names || platform() === 'win32';
  const listed = new Set(present);
  const keyed: [string, LeafNode][] = [];
  tree.variables.forEach((leaves, variable) => {
    for (const leaf of leaves) {
      if (leaf.owner.kind === 'list' || leaf.type.shape === 'map') keyed.push([variable, leaf]);
      if (leaf.owner.kind === 'list') continue;
      if (listed.has(variable) || leaf.settings.env || leaf.secret || mayBeUnlisted)
        reader.read(leaf, variable, leaf.parent.parents);
    }
  });
  if (keyed.length > 0 && names) readKeyed(reader, tree, keyed, env, locate);
  else if (keyed.length > 0)
    context.warn('variables for records and map keys are not read: allow all with --allow-env');
  const near = miscased(tree, all, env);
  const strays = [...(prefix ? present : []), ...near.keys()].filter(
    (name) => !reader.known.has(name),
  );
  if (strays.length > 0) warnOfStrays(reader, strays, near);
  return reader;
}

function warnOfStrays(
  { tree, env, context, locate }: VariableReader,
  names: readonly string[],
  near: ReadonlyMap<string, string>,
): void {
  let suggest: Suggest | undefined;
  for (const name of new Set(names)) {
    if (!env[name]) continue;
    const tell = (message: string): void =>
      context.warn({ code: 'extras', message, origin: locate(name).origin });
    const stray = strayAdvice(tree, name, env[name]);
    const meant = near.has(name)
      ? didYouMean(near.get(name))
      : !stray && slipAdvice(tree, name, (suggest ??= limitedSuggestions()));
    if (meant) tell(`unknown variable ${printable(name)}${meant}`);
    else if (stray) tell(`${printable(name)} ${stray}`);
  }
}

export function variableSource(
  name: string,
  priority: number,
  readAll: (context: SourceContext) => VariablesRead | undefined,
): VariableSource {
  const configItems: ConfigItem[] = [];
  const read = (context: SourceContext): ConfigItem[] => {
    const variables = readAll(context);
    configItems.push(...(variables?.configItems ?? []));
    return variables?.items ?? [];
  };
  return { name, priority, conventions: VARIABLE_CONVENTIONS, configItems, read };
}

export function envSource(tree: Tree): VariableSource {
  return variableSource('the environment', tree.settings.env?.priority ?? Priority.env, (context) =>
    readVariables(tree, context.env, context),
  );
}
