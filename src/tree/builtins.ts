import { DefinitionError } from '../base/errors.js';
import { listFormats } from '../base/format-names.js';
import type { AppSettings, BuiltinFlags } from '../definition/app.js';
import { flag, option, type OptionDeclaration } from '../definition/option.js';
import { t } from '../values/t.js';
import { createLeaf } from './leaf.js';
import { findFlag, parseAliases } from './names.js';
import type { CommandNode, LeafNode } from './nodes.js';

const BUILTINS: Record<keyof BuiltinFlags, readonly [names: string[], description: string]> = {
  config: [['--config'], 'Read settings from this file, or from standard input for -'],
  explainConfig: [['--explain-config'], 'Show every setting and where it came from'],
  printConfig: [['--print-config'], 'Print the settings as a file'],
  help: [['-h', '--help'], 'Show this help'],
  helpAll: [['--help-all'], 'Show the help of every command'],
  version: [['--version'], 'Show the version'],
};

function addBuiltin(
  command: CommandNode,
  builtin: keyof BuiltinFlags,
  given: NonNullable<BuiltinFlags['help']>,
  declaration = flag() as OptionDeclaration,
  detail = '',
): LeafNode {
  const [usual, standard] = BUILTINS[builtin];
  const { names: choice = true, description = standard + detail } =
    typeof given === 'object' ? given : { names: given };
  const leaf = createLeaf(
    builtin,
    { ...declaration, settings: { ...declaration.settings, description } },
    command,
    undefined,
  );
  leaf.builtin = builtin;
  if (choice === false) return leaf;
  const names =
    choice === true
      ? usual.map((flag) => ({ leaf, flag, value: undefined, negated: false }))
      : parseAliases(leaf, choice);
  for (const name of names) {
    // `-h` for a host is common, so the usual names give way; chosen ones and --config cannot.
    const taken = findFlag(command, name.flag);
    if (!taken) leaf.names.push(name);
    else if (choice !== true || builtin === 'config') {
      throw new DefinitionError(
        `${taken.leaf.path}: ${name.flag} clashes with a built-in flag; rename that with flags.${builtin}`,
      );
    }
  }
  if (leaf.names.length > 0) command.builtins.push(leaf);
  return leaf;
}

/** Adds `--config`, which only the app has. */
export function addConfigOption(
  root: CommandNode,
  { config, flags }: AppSettings,
): LeafNode | undefined {
  if (!config) return undefined;
  const { transform = [] } = config;
  const declaration = option(t.list(t.string), { greedy: false, placeholder: 'file', transform });
  return addBuiltin(root, 'config', flags?.config ?? true, declaration as OptionDeclaration);
}

export function addBuiltinFlags(
  command: CommandNode,
  { flags = {}, version, config }: AppSettings,
): void {
  const { explainConfig, printConfig, help = true, helpAll } = flags;
  if (explainConfig) addBuiltin(command, 'explainConfig', explainConfig);
  if (printConfig)
    addBuiltin(command, 'printConfig', printConfig, undefined, `: ${listFormats(config)}`);
  if (help) addBuiltin(command, 'help', help);
  if (helpAll) addBuiltin(command, 'helpAll', helpAll);
  if (version !== undefined && !command.parent)
    addBuiltin(command, 'version', flags.version ?? true);
}
