import type { ConfigItem } from '../../base/item.js';
import { type Conventions, Priority, type Source, type SourceContext } from '../../base/source.js';
import type { Tree } from '../../tree/nodes.js';
import type { Switches } from '../../tree/switches.js';
import { ArgvOutput } from './output.js';
import { type Accepts, ArgvReader } from './reader.js';
import { splitCommandLine } from './split.js';

export const ARGV_CONVENTIONS: Conventions = {
  stored: false,
  usesCommands: true,
  explicitFlags: true,
  divided: true,
  extras: 'command',
  spelling: 'flag',
};

/** The command line, for one parse. Besides items it says which files to read and what to print. */
export class ArgvSource implements Source {
  readonly name = 'the command line';
  readonly priority = Priority.argv;
  readonly conventions = ARGV_CONVENTIONS;
  args: readonly string[] = [];
  output = new ArgvOutput();

  constructor(
    private readonly tree: Tree,
    private readonly argv: readonly string[] | string,
    private readonly switches: Switches,
    private readonly accepts: Accepts,
  ) {}

  read(context: SourceContext): ConfigItem[] {
    const { limits, report } = context;
    const { tree, argv } = this;
    this.args = typeof argv === 'string' ? splitCommandLine(argv, limits.arguments, context) : argv;
    if (this.args.length <= limits.arguments)
      this.output = new ArgvReader(tree, this.args, this.switches, this.accepts, context).read();
    else {
      const message = `there are more than ${limits.arguments} arguments: put the values in a file`;
      report({ code: 'limit', message });
    }
    return this.output.items;
  }
}
