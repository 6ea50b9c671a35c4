import type { CommandNode, Former, Name, SectionNode } from '../tree/nodes.js';
import type { Data, Layer, Table } from './data.js';

/** One key of a layer, and the name of the option that it sets. */
export interface Assignment {
  readonly data: Data;
  readonly name: Name;
  /** The former path by which it came, if it did. */
  readonly former?: Former | undefined;
}

/** What one layer says of a section list. */
export interface ListBinding {
  readonly parts: Data[];
  /** The whole list, if the layer gives one. */
  elements: Binding[] | undefined;
  /** Changes to single elements, by index; or the records of a section map, by name. */
  readonly patches: Map<string, Binding>;
}

/** A table that uses a command. */
export interface Trigger {
  readonly command: CommandNode;
  readonly table: Table;
  /** What belongs to this use alone, if the command is repeatable. */
  readonly own: Binding | undefined;
}

/** What one layer says of one record: the app, a command, or an element of a section list. */
export class Binding {
  /** By each option's slot. */
  readonly options: (Assignment[] | undefined)[];
  /** By each section list's slot. */
  lists: (ListBinding | undefined)[] | undefined;
  /** The first header of each section, where that says something. */
  headers: Map<SectionNode, Table> | undefined;
  triggers: Trigger[] | undefined;
  /** For each command, what counts in every use of it. */
  shared: Map<CommandNode, Binding> | undefined;
  /** It changes an element that may stand elsewhere in the same layer. */
  isPatch = false;

  /** `rank` orders layers, lowest first, and puts a profile just above the rest of its layer. */
  constructor(
    readonly layer: Layer,
    readonly rank: number,
    /** The tables that it was bound from; none for the top level. */
    readonly tables: Table[] = [],
    /** How many options it has, where there may be so many records that spare room counts. */
    slots = 0,
  ) {
    this.options = new Array<Assignment[] | undefined>(slots);
  }

  /** The bindings of its elements and commands. */
  inner(): Binding[] {
    return [
      ...(this.lists ?? []).flatMap((list) =>
        list ? [...(list.elements ?? []), ...list.patches.values()] : [],
      ),
      ...(this.triggers ?? []).flatMap(({ own }) => own ?? []),
      ...(this.shared?.values() ?? []),
    ];
  }
}
