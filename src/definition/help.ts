export interface HelpEntry {
  /** `-p, --port <int>`, or a command's names. */
  readonly term: string;
  readonly description: string;
  /** `default: 8080`, `env: SERVE_PORT`, and so on. */
  readonly notes: readonly string[];
}

export interface HelpSection {
  readonly title: string;
  readonly description: string;
  readonly entries: readonly HelpEntry[];
}

/** Everything a help text says, before layout. */
export interface HelpPage {
  /** The app's name and the commands that lead here. */
  readonly name: string;
  readonly usage: string;
  readonly description: string;
  readonly positionals: readonly HelpSection[];
  readonly options: readonly HelpSection[];
  readonly commands: readonly HelpSection[];
  readonly footer: string;
}

export type HelpPart = 'usage' | 'description' | 'positionals' | 'options' | 'commands' | 'footer';

export type HelpLabel =
  | 'usage'
  | 'usageOptions'
  | 'usageCommand'
  | 'positionals'
  | 'options'
  | 'outerOptions'
  | 'commands'
  | 'required'
  | 'default'
  | 'implicit'
  | 'env'
  | 'choices'
  | 'needs'
  | 'excludes'
  | 'deprecated';

/** Commands inherit these, setting by setting. */
export interface HelpSettings {
  /** By default the terminal's, up to 100, or else 80. */
  readonly width?: number;
  /** Where descriptions start. By default, after the longest term that fits in 2/5 of the width. */
  readonly columnWidth?: number;
  /** Of the description and footer. */
  readonly paragraphWidth?: number;
  /** Lines up long names whether or not a short one stands before them. Default true. */
  readonly alignLongNames?: boolean;
  /** False prints the description and footer as written. */
  readonly reflow?: boolean;
  readonly showDefaults?: boolean;
  readonly showTypes?: boolean;
  readonly showFlagValues?: boolean;
  /** Shows what each key of a transformer stands for. Default false. */
  readonly showMappings?: boolean;
  /** Other words for types, by their names: `{ int: 'Zahl' }`. */
  readonly typeLabels?: Readonly<Record<string, string>>;
  readonly labels?: Readonly<Partial<Record<HelpLabel, string>>>;
  /** Each is given the standard text of its part, and returns what to print instead. */
  readonly parts?: Readonly<Partial<Record<HelpPart, (text: string, page: HelpPage) => string>>>;
  readonly entry?: (text: string, entry: HelpEntry) => string;
  /** Replaces the whole. */
  readonly format?: (text: string, page: HelpPage) => string;
}

export interface HelpOptions {
  /** The keys that lead to a command: `remote.add`. */
  readonly command?: string;
  /** Adds the help of every command below. */
  readonly all?: boolean;
  readonly width?: number | undefined;
  readonly color?: boolean;
}
