import { ConfigError, type Issue } from '../base/errors.js';
import type { Limits } from '../base/format.js';
import type { ConfigItem } from '../base/item.js';
import { isThenable, toArray } from '../base/objects.js';
import {
  FILE_CONVENTIONS,
  type FileLookup,
  type OptionInfo,
  type Source,
  type SourceContext,
} from '../base/source.js';
import type { Layer } from '../data/data.js';
import type { ParseInput } from '../definition/app.js';
import { acceptsWord } from '../evaluate/trial.js';
import { processArguments } from '../host/arguments.js';
import { path } from '../host/builtins.js';
import { readBytes } from '../host/files.js';
import type { Surroundings } from '../host/paths.js';
import { environment, workingDirectory } from '../host/process.js';
import { Report } from '../report/report.js';
import type { ArgvOutput } from '../sources/argv/output.js';
import { ARGV_CONVENTIONS, ArgvSource } from '../sources/argv/source.js';
import {
  configFileSources,
  missingConfig,
  type ReadStdin,
  STDIN_NAME,
} from '../sources/config-files.js';
import { checked } from '../sources/custom.js';
import { dotenvSources } from '../sources/dotenv.js';
import { envSource } from '../sources/env.js';
import { describeOptions } from '../tree/describe.js';
import type { Tree } from '../tree/nodes.js';
import { Switches } from '../tree/switches.js';

export interface SessionOptions {
  /** Calls no `onStart`. */
  readonly silent?: boolean;
  readonly readStdin?: ReadStdin;
}

/** A layer while its source is read. */
interface OpenLayer extends Layer {
  items: readonly ConfigItem[];
  readonly texts: Map<string, string | undefined>;
}

export function readStdin({ bytes }: Limits): Uint8Array | undefined {
  return readBytes(0, STDIN_NAME, bytes);
}

function openLayer({ priority, conventions }: Source): OpenLayer {
  const declared = conventions ? { ...FILE_CONVENTIONS, ...conventions } : FILE_CONVENTIONS;
  return { priority, conventions: declared, items: [], texts: new Map() };
}

/** One parse: it reads the command line at once, and the other sources on request. */
export class Session {
  readonly report = new Report();
  readonly switches: Switches;
  readonly surroundings: Surroundings;
  readonly args: readonly string[];
  readonly argv: ArgvOutput;
  /** The files of stored settings that were looked for. */
  readonly configFiles: FileLookup[] = [];
  readonly onSuccess: (() => void)[] = [];
  private readonly argvLayer: OpenLayer;
  private described: OptionInfo[] | undefined;
  /** What to tell, and where among the errors, unless some source turns up a config file. */
  private unmet: { issue: Issue; at: number } | undefined;

  constructor(
    readonly tree: Tree,
    private readonly input: ParseInput,
    private readonly options: SessionOptions = {},
  ) {
    const { argv = processArguments(), env, cwd } = input;
    this.switches = new Switches(options.silent);
    this.surroundings = {
      cwd: cwd === undefined ? workingDirectory() : path.resolve(cwd),
      env: environment(env),
    };
    const source = new ArgvSource(tree, argv, this.switches, (leaf, word, position) =>
      acceptsWord(leaf, word, position, this.surroundings, ARGV_CONVENTIONS),
    );
    this.argvLayer = openLayer(source);
    this.argvLayer.items = source.read(this.contextOf(this.argvLayer));
    this.args = source.args;
    this.argv = source.output;
    this.report.remaining = source.output.remaining;
  }

  /** Makes a source a layer. If it fails, the layer is empty and the report says why. */
  read(source: Source): Layer | Promise<Layer> {
    const layer = openLayer(source);
    const context = this.contextOf(layer);
    const succeed = (items: Iterable<ConfigItem>): Layer =>
      Object.assign(layer, { items: Array.isArray(items) ? items : [...items] });
    const fail = (error: unknown): Layer => {
      if (!(error instanceof ConfigError)) throw error;
      for (const issue of error.issues) context.report(issue);
      return layer;
    };
    try {
      const items = source.read(context);
      if (!isThenable(items)) return succeed(items);
      return Promise.resolve(items as PromiseLike<Iterable<ConfigItem>>).then(succeed, fail);
    } catch (error) {
      return fail(error);
    }
  }

  /** Every layer; of two with one priority, the later wins. */
  layers(stream?: Layer): (Layer | Promise<Layer>)[] {
    const { tree, argv, report } = this;
    const readAll = (sources: readonly Source[]): (Layer | Promise<Layer>)[] =>
      sources.map((source) => this.read(source));
    const variables = [...dotenvSources(tree), envSource(tree)];
    const variableLayers = readAll(variables);
    const named =
      [...variables, argv].findLast(({ configItems }) => configItems.length > 0)?.configItems ?? [];
    const { readStdin: stdin = () => readStdin(tree.limits) } = this.options;
    const files = configFileSources(tree, named, this.contextOf(), stdin);
    const fileLayers = readAll(files);
    if (tree.settings.config?.required && !stream && named.length === 0)
      this.unmet = { issue: missingConfig(tree, files), at: report.errors.length };
    const custom = readAll((this.input.sources ?? []).map((source) => checked(tree, source)));
    return [...fileLayers, ...toArray(stream), ...variableLayers, this.argvLayer, ...custom];
  }

  /** Applies `config.required`, once every source has been read. */
  requireConfig(): void {
    const { unmet, configFiles, report } = this;
    if (unmet && !configFiles.some(({ found }) => found))
      report.errors.splice(unmet.at, 0, unmet.issue);
  }

  private contextOf(layer?: OpenLayer): SourceContext {
    const { tree, report, surroundings } = this;
    const describe = (): OptionInfo[] => (this.described ??= describeOptions(tree));
    return {
      get options() {
        return describe();
      },
      cwd: surroundings.cwd,
      env: surroundings.env,
      limits: tree.limits,
      takesNull: tree.takesNull,
      formats: tree.settings.config?.formats,
      warn: (warning) =>
        report.warn(
          typeof warning === 'string'
            ? { code: 'source', message: warning }
            : { ...warning, layer },
        ),
      report: (issue) => report.fail({ ...issue, layer }),
      noteText: (name, text) => layer?.texts.set(name, layer.texts.has(name) ? undefined : text),
      noteFile: (lookup) => {
        report.files.push(lookup);
        if (layer?.conventions.stored) this.configFiles.push(lookup);
      },
      noteDependency: (file) => report.dependencies.push(file),
      onSuccess: (callback) => this.onSuccess.push(callback),
    };
  }
}
