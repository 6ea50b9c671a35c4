import { Budget, maxEntries, weightOfItems, weightOfText } from '../base/budget.js';
import { ConfigError, type Issue } from '../base/errors.js';
import type { Limits } from '../base/read-context.js';
import type { ConfigItem } from '../base/item.js';
import { isThenable, toArray } from '../base/objects.js';
import {
  FILE_CONVENTIONS,
  type FileLookup,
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
import { createExpander, type Expander } from '../sources/expansion/expander.js';
import type { Tree } from '../tree/nodes.js';
import { Switches } from '../tree/switches.js';
import { type DescribedOptions, Descriptions } from './described.js';
import { type FillName, nameFiller, warnOfLateChoices } from './file-names.js';
import { type Including, eachFileOnce, readIncludes } from './includes.js';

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

interface VariableLayers {
  readonly layers: Layer[];
  /** `PREFIX_CONFIG`. */
  readonly configItems: ConfigItem[];
  /** Given all layers, warns of one that would have chosen another .env file. */
  readonly warnOfLate: ((layers: readonly Layer[]) => void) | undefined;
}

const asItIs: FillName = (name) => name;

export function readStdin({ bytes }: Limits): Uint8Array | undefined {
  return readBytes(0, STDIN_NAME, bytes);
}

function openLayer({ priority, conventions }: Source): OpenLayer {
  const declared = conventions ? { ...FILE_CONVENTIONS, ...conventions } : FILE_CONVENTIONS;
  return { priority, conventions: declared, items: [], texts: new Map() };
}

/** One parse: it reads the command line at once, and the other sources on request. */
export class Session {
  readonly report: Report;
  readonly switches: Switches;
  readonly surroundings: Surroundings;
  readonly args: readonly string[];
  readonly argv: ArgvOutput;
  /** The files of stored settings that were looked for. */
  readonly configFiles: FileLookup[] = [];
  readonly onSuccess: (() => void)[] = [];
  private readonly argvLayer: OpenLayer;
  private readonly expander: Expander | undefined;
  private readonly described: DescribedOptions = {};
  private readonly reviews: ((layers: readonly Layer[]) => void)[] = [];
  /** What to tell, and where among the errors, unless some source turns up a config file. */
  private unmet: { issue: Issue; at: number } | undefined;

  constructor(
    readonly tree: Tree,
    private readonly input: ParseInput,
    private readonly options: SessionOptions = {},
  ) {
    const { argv = processArguments(), env, cwd } = input;
    this.report = new Report(new Budget(maxEntries(tree.limits)));
    this.switches = new Switches(options.silent);
    this.surroundings = {
      cwd: cwd === undefined ? workingDirectory() : path.resolve(cwd),
      env: environment(env),
    };
    if (tree.settings.config?.expand || tree.settings.env?.expand)
      this.expander = createExpander(tree, this.surroundings.env);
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
    const succeed = (given: Iterable<ConfigItem>): Layer => {
      const items: ConfigItem[] = Array.isArray(given) ? given : [...given];
      let weight = weightOfItems(items);
      for (const text of layer.texts.values()) weight += weightOfText(text ?? '');
      const { source: kind = source.name, name = source.name } = items[0]?.origin ?? {};
      this.report.budget.spend(weight, { source: kind, name });
      return Object.assign(layer, { items });
    };
    const fail = (error: unknown): Layer => {
      if (!(error instanceof ConfigError)) throw error;
      if (error.issues[0]?.code === 'limit') layer.texts.clear();
      for (const issue of error.issues) context.report(issue);
      return layer;
    };
    try {
      const items = source.read(context);
      if (!isThenable(items)) return succeed(items);
      return Promise.resolve(items as PromiseLike<Iterable<ConfigItem>>)
        .then(succeed)
        .catch(fail);
    } catch (error) {
      return fail(error);
    }
  }

  /** Every layer; of two with one priority, the later wins. */
  layers(stream?: Layer): (Layer | Promise<Layer>)[] {
    const { tree, argv, argvLayer, report } = this;
    const { layers: variableLayers, configItems, warnOfLate } = this.readVariables();
    const named = argv.configItems.length > 0 ? argv.configItems : configItems;
    const listed = tree.settings.config?.files?.flat() ?? [];
    const fillName = this.fillerFor(listed, () => [...variableLayers, argvLayer]);
    const { readStdin: stdin = () => readStdin(tree.limits) } = this.options;
    const files = configFileSources(tree, named, this.contextOf(), stdin, fillName);
    const fileLayers = files.map((file) => this.complete(this.read(file) as Layer));
    if (tree.settings.config?.required && !stream && named.length === 0)
      this.unmet = { issue: missingConfig(tree, files), at: report.errors.length };
    const own = [
      ...(tree.settings.config?.include === undefined
        ? fileLayers
        : eachFileOnce(fileLayers, this.surroundings)),
      ...toArray(stream && this.complete(stream)),
      ...variableLayers,
      argvLayer,
    ];
    if (warnOfLate) this.reviews.push(warnOfLate);
    if (fillName !== asItIs)
      this.reviews.push((every) => warnOfLateChoices(this, listed, fillName, every));
    const custom = (this.input.sources ?? [])
      .map((source) => checked(tree, source))
      .map((source) => this.read(source))
      .map((layer) =>
        layer instanceof Promise ? layer.then((read) => this.complete(read)) : this.complete(layer),
      );
    return [...own, ...custom];
  }

  /** The layers of the .env files and the environment, and what they say of config files. */
  readVariables(): VariableLayers {
    const { tree, expander } = this;
    const { dotenv = false } = tree.settings.env ?? {};
    const names = typeof dotenv === 'boolean' ? (dotenv ? ['.env'] : []) : toArray(dotenv);
    const env = envSource(tree);
    let envLayer: Layer | undefined;
    const readEnv = (): Layer => (envLayer ??= this.read(env) as Layer);
    const fillName = this.fillerFor(names, () => [readEnv(), this.argvLayer]);
    const filled = [...new Set(names.flatMap((name) => fillName(name) ?? []).reverse())].reverse();
    const files = filled.length > 0 ? dotenvSources(tree, filled, expander) : [];
    const layers = files.map((file) => this.read(file) as OpenLayer);
    // A value may use a variable of a later file.
    if (expander) for (const layer of layers) layer.items = expander.ofDotenv(layer.items);
    const all = [...layers, readEnv()];
    const named = [...files, env].map(
      ({ configItems }) => expander?.ofDotenv(configItems) ?? configItems,
    );
    return {
      layers: all,
      configItems: named.findLast(({ length }) => length > 0) ?? [],
      warnOfLate:
        fillName === asItIs
          ? undefined
          : (every) => warnOfLateChoices(this, names, fillName, every),
    };
  }

  /** Applies `config.expand` and `config.include` to a layer that was read from a file's text. */
  complete(layer: Layer): Layer {
    const { tree, report, surroundings, configFiles } = this;
    if (layer.texts.size === 0 || !layer.conventions.stored) return layer;
    this.expand(layer);
    if (tree.settings.config?.include === undefined) return layer;
    const readLike: Including['readLike'] = ({ priority, conventions }, read) =>
      this.expand(this.read({ name: '', priority, conventions, read }) as Layer);
    const before = configFiles.length;
    const included = readIncludes({ tree, report, surroundings, readLike }, layer);
    // Advice names the last file that was found, which should be the one that the user knows.
    configFiles.length = before;
    return Object.assign(layer, { included });
  }

  /** Applies `config.expand` alone. */
  expand(layer: Layer): Layer {
    if (!this.tree.settings.config?.expand) return layer;
    return Object.assign(layer, { items: this.expander!.ofFile(layer.items, layer.texts) });
  }

  private fillerFor(names: readonly string[], layers: () => Layer[]): FillName {
    return names.some((name) => name.includes('{')) ? nameFiller(this, layers()) : asItIs;
  }

  /** Tells what shows only once every source has been read, such as an unmet `config.required`. */
  review(layers: readonly Layer[]): void {
    for (const review of this.reviews) review(layers);
    const { unmet, configFiles, report } = this;
    if (unmet && !configFiles.some(({ found }) => found))
      report.errors.splice(unmet.at, 0, unmet.issue);
  }

  private contextOf(layer?: OpenLayer): SourceContext {
    const { tree, report, surroundings } = this;
    const context: Omit<SourceContext, keyof Descriptions> = {
      cwd: surroundings.cwd,
      env: surroundings.env,
      limits: tree.limits,
      takesNull: tree.takesNull,
      formats: tree.settings.config?.formats,
      expands: tree.settings.config?.expand,
      warn: (warning) =>
        report.warn(
          typeof warning === 'string'
            ? { code: 'source', message: warning, layer }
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
    return Object.assign(new Descriptions(tree, this.described), context);
  }
}
