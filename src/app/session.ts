import { ConfigError } from '../base/errors.js';
import type { Limits } from '../base/format.js';
import { toArray } from '../base/objects.js';
import { Report } from '../base/report.js';
import { type Layer, Priority } from '../base/source.js';
import type { ConfigStream, ParseInput, StreamInput } from '../definition/app.js';
import { chooseFormat } from '../formats/formats.js';
import { path } from '../host/builtins.js';
import { readBytes } from '../host/files.js';
import { ArgvOutput } from '../sources/argv/output.js';
import { ArgvReader } from '../sources/argv/reader.js';
import { splitCommandLine } from '../sources/argv/split.js';
import { type FileContext, readConfigFiles, STDIN_NAME } from '../sources/config-files.js';
import { describeOptions, readSource } from '../sources/custom.js';
import { readDotenv } from '../sources/dotenv.js';
import { readVariables, type VariablesRead } from '../sources/env.js';
import { readStream } from '../sources/stream.js';
import { decodeText, readContents } from '../sources/text.js';
import type { Tree } from '../tree/nodes.js';
import { Switches } from '../tree/switches.js';

export interface SessionOptions {
  /** Calls no `onStart`. */
  readonly silent?: boolean;
  readonly readStdin?: () => Uint8Array | undefined;
}

export function readStdin({ bytes }: Limits): Uint8Array | undefined {
  return readBytes(0, STDIN_NAME, bytes);
}

/** One parse: it reads the command line at once, and the other sources on request. */
export class Session {
  readonly report = new Report();
  readonly switches: Switches;
  readonly surroundings: FileContext;
  readonly args: readonly string[];
  readonly argv: ArgvOutput;

  constructor(
    readonly tree: Tree,
    private readonly input: ParseInput,
    options: SessionOptions = {},
  ) {
    const { report } = this;
    const { limits, hasSecrets } = tree;
    const { argv = process.argv.slice(2), env = process.env, cwd } = input;
    this.switches = new Switches(options.silent);
    this.surroundings = {
      cwd: cwd === undefined ? process.cwd() : path.resolve(cwd),
      env,
      limits,
      hasSecrets,
      texts: report.texts,
      warn: report.warn,
      report: report.fail,
      readStdin: options.readStdin ?? (() => readStdin(limits)),
    };
    this.args = typeof argv === 'string' ? splitCommandLine(argv, limits.arguments, report) : argv;
    if (this.args.length > limits.arguments) {
      report.fail({
        code: 'limit',
        message: `there are more than ${limits.arguments} arguments: put the values in a file`,
      });
      this.argv = new ArgvOutput();
    } else
      this.argv = new ArgvReader(tree, this.args, this.switches, this.surroundings, report).read();
  }

  async streamLayer(
    stream: ConfigStream,
    { format, name = '<stream>' }: StreamInput,
  ): Promise<Layer> {
    const { config } = this.tree.settings;
    const layer = {
      kind: 'config',
      priority: config?.priority ?? Priority.stream,
      items: [],
    } as const;
    try {
      const bytes = await readStream(stream, name, this.tree.limits.bytes);
      return {
        ...layer,
        items: readContents(
          bytes,
          name,
          'stream',
          chooseFormat(format ?? config?.format, name),
          this.surroundings,
        ),
      };
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      error.issues.forEach(this.report.fail);
      return layer;
    }
  }

  /** Every layer; of two with one priority, the later wins. */
  layers(stream?: Layer): (Layer | Promise<Layer>)[] {
    const { tree, report, surroundings, argv } = this;
    const priority = tree.settings.env?.priority;
    const dotenvs = this.dotenvs();
    const variables = readVariables(tree, surroundings.env, surroundings.cwd, report);
    const named =
      [...dotenvs, variables, argv].findLast(({ configItems }) => configItems.length > 0)
        ?.configItems ?? [];
    return [
      ...readConfigFiles(tree, named, !!stream, surroundings, report),
      ...toArray(stream),
      ...dotenvs.map(({ items }): Layer => ({
        kind: 'env',
        priority: priority ?? Priority.dotenv,
        items,
      })),
      { kind: 'env', priority: priority ?? Priority.env, items: variables.items },
      { kind: 'argv', priority: Priority.argv, items: argv.items },
      ...this.customLayers(),
    ];
  }

  private dotenvs(): VariablesRead[] {
    const { tree, report, surroundings } = this;
    const { dotenv = false } = tree.settings.env ?? {};
    const names = typeof dotenv === 'boolean' ? (dotenv ? ['.env'] : []) : toArray(dotenv);
    const read = (name: string): VariablesRead | undefined => {
      const lookup = { path: name, found: true };
      report.files.push(lookup);
      const bytes = readBytes(path.resolve(surroundings.cwd, name), name, tree.limits.bytes);
      lookup.found = !!bytes;
      return (
        bytes &&
        readDotenv(tree, decodeText(bytes, name, surroundings), name, surroundings.cwd, report)
      );
    };
    return names.flatMap((name) => report.attempt(() => read(name)) ?? []);
  }

  private customLayers(): (Layer | Promise<Layer>)[] {
    const { sources = [] } = this.input;
    if (sources.length === 0) return [];
    const context = {
      ...this.surroundings,
      files: this.report.files,
      dependencies: this.report.dependencies,
      options: describeOptions(this.tree),
    };
    return sources.map((source) => readSource(source, context, this.report));
  }
}
