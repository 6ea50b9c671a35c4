import type { Limits } from '../base/read-context.js';
import type { AppSettings, BuiltinFlags } from '../definition/app.js';
import type { CommandSettings, Grammar, GroupSettings } from '../definition/command.js';
import type { Option, OptionSettings } from '../definition/option.js';
import type { SectionDeclaration } from '../definition/section.js';
import type { ValueType } from '../values/type.js';
import type { Rule } from '../values/validator.js';

export interface Bounds {
  readonly min: number;
  readonly max: number;
}

export const ANY_NUMBER: Bounds = { min: 0, max: Infinity };
export const NONE: readonly never[] = Object.freeze([]);

/** What `needs`, `excludes` and groups can refer to. Filled in once the whole tree exists. */
interface Member {
  readonly key: string;
  /** By keys from the app down; the indexes of section lists are left out. */
  readonly path: string;
  readonly description: string;
  readonly hidden: boolean;
  needs: readonly Node[];
  excludes: readonly Node[];
  /** The groups that it is directly in. */
  memberOf: readonly GroupNode[];
}

/** One spelling of an option. */
export interface Name {
  readonly leaf: LeafNode;
  /** With its dashes. */
  readonly flag: string;
  /** The `{value}` that it gives. */
  readonly value: string | undefined;
  readonly negated: boolean;
  /** It works as this other name does, and is shown nowhere. */
  readonly standsFor?: Name;
  readonly former?: Former | undefined;
}

/** A path that an option had before. */
export interface Former {
  readonly leaf: LeafNode;
  /** As `was` gives it. */
  readonly path: string;
  variable: string | undefined;
}

/** One key on the way to former paths. */
export interface FormerKey {
  readonly name: string;
  /** The path that ends here. */
  former?: Former;
  /** The same for the options of that key in further variants. */
  twins?: Former[];
  /** By folded key. */
  readonly below: Map<string, FormerKey>;
}

export interface LeafNode extends Member {
  readonly kind: 'leaf';
  readonly role: Option['kind'];
  /** The key in a file. */
  readonly name: string;
  readonly parent: Container;
  readonly owner: Holder;
  /** Its index in `owner.leaves`. */
  readonly slot: number;
  readonly type: ValueType;
  readonly settings: OptionSettings<unknown, unknown>;
  secret: boolean;
  readonly configurable: boolean;
  readonly expected: Bounds;
  readonly checks: readonly Rule[];
  readonly transforms: readonly Rule[];
  /** The name that the key gives, and then the aliases. */
  readonly names: Name[];
  /** Inside a section list or map, `#` stands for the index or the name. */
  variable: string | undefined;
  /** Read in order, where `variable` is not set. */
  laterVariables: readonly string[];
  /** Flags that work without being shown: former ones, and kebab-case under another `naming`. */
  unlisted: readonly Name[];
  formers: readonly Former[];
  /** Set on the options that the app adds by itself; they are not in `owner.leaves`. */
  builtin: keyof BuiltinFlags | undefined;
}

interface ContainerBase extends Member {
  readonly name: string;
  /** The `parents` of an item for one of its options. */
  readonly parents: string[];
  /** What its options' names start with on the command line, after the dashes. */
  readonly flagPrefix: string;
  /** What their variables start with. */
  readonly variablePrefix: string | undefined;
  /** Its options and sections, in declared order. */
  readonly children: (LeafNode | SectionNode | ListNode)[];
  /** The same by key and by name, the spellings that most files use. */
  readonly spellings: Map<string, LeafNode | SectionNode | ListNode>;
  /** The keys that options had here, folded. */
  formerKeys?: Map<string, FormerKey>;
}

/** Has values of its own: the options of its plain sections count among its leaves. */
interface HolderBase extends ContainerBase {
  readonly leaves: LeafNode[];
  readonly lists: ListNode[];
  /** Its leaves by each command-line name. */
  readonly flags: Map<string, Name>;
}

export interface SectionNode extends ContainerBase {
  readonly kind: 'section';
  readonly parent: Container;
  readonly owner: Holder;
  readonly settings: SectionDeclaration['settings'];
  /** It, or a section around it, is optional, so its header says something. */
  readonly isOptional: boolean;
  /**
   * For a variant section, a view of it for each value of its tag, which is its first child. A view
   * has the tag and one variant's members; the section itself has all.
   */
  variants?: ReadonlyMap<string, SectionNode>;
  readonly viewOf?: SectionNode;
}

/** A section list, or a section map. */
export interface ListNode extends HolderBase {
  readonly kind: 'list';
  readonly parent: Container;
  readonly owner: Holder;
  /** Its index in `owner.lists`. */
  readonly slot: number;
  /** Its records have names, not indexes. */
  readonly isKeyed: boolean;
  readonly settings: SectionDeclaration['settings'];
  readonly configurable: boolean;
  readonly expected: Bounds;
}

/** A command, or the app. */
export interface CommandNode extends HolderBase {
  readonly kind: 'command';
  readonly parent: CommandNode | undefined;
  readonly owner: CommandNode | undefined;
  readonly settings: CommandSettings;
  readonly grammar: Required<Grammar>;
  readonly names: readonly string[];
  /** `names`, and the key in kebab-case, which works under any `naming`. */
  readonly typedNames: readonly string[];
  readonly commands: CommandNode[];
  readonly groups: GroupNode[];
  readonly positionals: LeafNode[];
  readonly builtins: LeafNode[];
  /** The names that match loosely, by their loose form. */
  readonly looseFlags: Map<string, Name[]>;
  readonly requireCommands: Bounds;
  readonly requireOptions: Bounds | undefined;
}

export interface GroupNode extends Member {
  readonly kind: 'group';
  readonly parent: CommandNode;
  readonly owner: CommandNode;
  readonly settings: GroupSettings;
  readonly requireOptions: Bounds | undefined;
  members: readonly Node[];
  enables: readonly Node[];
  disables: readonly Node[];
}

export type Holder = CommandNode | ListNode;
export type Container = Holder | SectionNode;
export type Node = LeafNode | Container | GroupNode;

export interface Tree {
  readonly name: string;
  readonly root: CommandNode;
  readonly settings: AppSettings;
  readonly limits: Limits;
  /** Every declared option, of commands and section lists too. */
  readonly leaves: readonly LeafNode[];
  readonly variables: ReadonlyMap<string, readonly LeafNode[]>;
  /** `--config`, if the app has config files. */
  readonly configOption: LeafNode | undefined;
  readonly profileOption: LeafNode | undefined;
  readonly hasSecrets: boolean;
  /** Some section, record or command has a `check`. */
  readonly hasChecks: boolean;
  /** Some option can hold null. */
  readonly takesNull: boolean;
  /** Some command or group has an `onStart`, which may switch others. */
  readonly hasOnStart: boolean;
}
