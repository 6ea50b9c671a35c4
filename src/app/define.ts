import { DefinitionError } from '../base/errors.js';
import type { App, AppSettings, ParseInput } from '../definition/app.js';
import type { AllPaths, Commands, Nothing, UsesOf } from '../definition/command.js';
import type { Derived, WithDerived } from '../definition/rules.js';
import type { Options, ValuesOf } from '../definition/section.js';
import type { WriteOptions } from '../definition/settings.js';
import { quietEvaluator } from '../evaluate/records.js';
import { scriptName } from '../host/arguments.js';
import { environment, workingDirectory } from '../host/process.js';
import { describeTerminal } from '../host/terminal.js';
import { mergeUse } from '../merge/uses.js';
import { writeConfig } from '../output/document.js';
import { renderHelp } from '../output/help/render.js';
import { streamSource } from '../sources/stream.js';
import { buildTree } from '../tree/build.js';
import type { CommandNode, Tree } from '../tree/nodes.js';
import { commandsBelow } from '../tree/query.js';
import { callsOf } from './callbacks.js';
import { answerEarly, type Conclusion, concludeLater, concludeNow } from './conclude.js';
import { type Descriptions, withTree } from './described.js';
import { exitWith, printWarnings } from './exit.js';
import { Session } from './session.js';

function starterFile(tree: Tree, options: WriteOptions): string {
  const surroundings = { cwd: workingDirectory(), env: environment() };
  const root = quietEvaluator(tree, surroundings).use(mergeUse(tree.root, []));
  return writeConfig(
    tree,
    root,
    { ...options, defaults: options.defaults ?? true },
    surroundings,
    'starter',
  );
}

function commandAt({ root }: Tree, keys: string | undefined): CommandNode {
  const command = keys ? commandsBelow(root).find((other) => other.path === keys) : root;
  if (!command) throw new DefinitionError(`there is no command ${keys}`);
  return command;
}

function createApp(tree: Tree): App {
  const start = (input: ParseInput): Session => answerEarly(new Session(tree, input));
  const startAtTerminal = (input: ParseInput): Session =>
    answerEarly(new Session(tree, input), () => describeTerminal(environment(input.env)));
  const warned = (conclusion: Conclusion): Conclusion => {
    const { warnings } = conclusion.settings;
    if (warnings.length > 0) printWarnings(tree, warnings);
    return conclusion;
  };
  const app: Omit<App, keyof Descriptions> = {
    name: tree.name,
    parse: (input = {}) => concludeNow(start(input)).settings,
    parseAsync: async (input = {}) => (await concludeLater(start(input))).settings,
    async parseFromStream(stream, input = {}) {
      const session = start({ ...input, argv: input.argv ?? [] });
      const layer = await session.read(streamSource(stream, input, tree.settings.config));
      return (await concludeLater(session, layer)).settings;
    },
    parseOrExit(input = {}) {
      try {
        return warned(concludeNow(startAtTerminal(input))).settings;
      } catch (error) {
        return exitWith(tree, error);
      }
    },
    async run(input = {}) {
      let conclusion: Conclusion;
      try {
        conclusion = warned(await concludeLater(startAtTerminal(input)));
      } catch (error) {
        return exitWith(tree, error);
      }
      for (const call of callsOf('run', conclusion.root, conclusion.settings)) await call();
      return conclusion.settings;
    },
    configToStr: (options = {}) => starterFile(tree, options),
    help: (options = {}) => renderHelp(tree, commandAt(tree, options.command), options),
  };
  return Object.freeze(withTree(app, tree));
}

/** Declares a program's settings. A mistake in them throws `DefinitionError`. */
export function defineApp<
  O extends Options = Nothing,
  C extends Commands = Nothing,
  D extends Derived<ValuesOf<O>> = never,
>(
  settings: AppSettings<O, C, D> = {},
): NoInfer<App<WithDerived<ValuesOf<O>, D>, UsesOf<C>, `${AllPaths<O, C>}`>> {
  const name = settings.name ?? scriptName();
  return createApp(buildTree(settings as AppSettings, name)) as App<
    WithDerived<ValuesOf<O>, D>,
    UsesOf<C>,
    AllPaths<O, C>
  >;
}
