import type { ConfigChange, NewEntry, NewTable } from '../base/change.js';
import type { Plain } from '../base/document.js';
import { type ConfigItem, type Input, isInputArray, isMarker } from '../base/item.js';
import { append } from '../base/objects.js';
import { childrenOf, type Data, isNull, keysOf, type Table } from '../data/data.js';
import { isTableArray } from '../data/unite.js';
import { cannotWrite } from '../formats/editing/additions.js';
import { isPlainArray, plainToInput } from '../values/plain.js';
import { expanded } from './expanded.js';
import type { Setting, Slot } from './slot.js';
import type { Statement } from './statement.js';

interface Contents {
  readonly entries: NewEntry[];
  readonly tables: NewTable[];
}

/** For each new element, an old one with the same text. They keep their order. */
function keptOf(parts: readonly Data[], value: Plain): (number | undefined)[] | undefined {
  if (!isPlainArray(value)) return undefined;
  const old = parts
    .map(expanded)
    .flatMap(({ item: { inputs } }) => (isInputArray(inputs[0]) ? inputs[0] : inputs));
  const idOf = (input: Input): string => JSON.stringify(input);
  const places = new Map<string, number[]>();
  for (let index = old.length - 1; index >= 0; index--) append(places, idOf(old[index]!), index);
  let last = -1;
  return value.map((element) => {
    const indexes = places.get(idOf(plainToInput(element))) ?? [];
    while ((indexes.at(-1) ?? Infinity) <= last) indexes.pop();
    return indexes.length === 0 ? undefined : (last = indexes.pop()!);
  });
}

/** Tells a format what must change in a file for it to say what its slots now say. */
class Batch {
  readonly changes: ConfigChange[] = [];
  readonly #indexes: Map<ConfigItem, number>;
  readonly #gone = new Set<ConfigItem>();

  constructor(
    private readonly statement: Statement,
    private readonly file: string,
  ) {
    const { root, layer } = statement;
    this.#indexes = new Map(layer.items.map((item, index) => [item, index]));
    this.#remove(root);
    const { entries, tables } = this.#contentsOf(root, [], false);
    const isOwn = ({ parts }: Slot): boolean =>
      parts.some((part) => !childrenOf(part) && !statement.outer.has(part));
    // Where `[default]` stands for the top level, new keys join those in it.
    const home = [...root.members.values()].some(isOwn) ? undefined : this.#homeOf(root);
    if (home) this.#add(home, [], { entries, tables: [] }, false);
    const top = { entries: home ? [] : entries, tables };
    if (top.entries.length + tables.length > 0)
      this.changes.push({ kind: 'add', parents: [], within: undefined, ...top, passive: false });
  }

  #remove(slot: Slot): void {
    const items: number[] = [];
    const collect = (data: Data): void => {
      const children = childrenOf(data);
      const isStated = data.kind === 'table' ? data.declared : !children;
      if (isStated && !data.item.inherited && !this.#gone.has(data.item)) {
        this.#gone.add(data.item);
        items.push(this.#indexes.get(data.item)!);
      }
      children?.forEach(collect);
    };
    slot.dropped.forEach(collect);
    if (items.length > 0) this.changes.push({ kind: 'remove', items: items.sort((a, b) => a - b) });
    for (const inner of [...slot.members.values(), ...slot.elements])
      if (inner.isTouched) this.#remove(inner);
  }

  #stays = (data: Data): boolean => {
    const children = childrenOf(data);
    if (children && !(data.kind === 'table' && data.declared)) return children.some(this.#stays);
    return !this.#gone.has(data.item);
  };

  /** The table in which a slot's new keys belong, if the file will still have one. */
  #homeOf({ parts }: Slot): Table | undefined {
    const tables = parts.filter(
      (part): part is Table => part.kind === 'table' && this.#stays(part),
    );
    return (
      tables.findLast(({ declared, item }) => declared && !item.inherited) ??
      tables.findLast(({ item }) => !isMarker(item) || item.inline) ??
      tables.at(-1)
    );
  }

  /** `around` are the slots that the table is inside, outermost first. */
  #add(home: Table, around: readonly Slot[], contents: Contents, passive: boolean): void {
    if (contents.entries.length + contents.tables.length === 0) return;
    let within: Data | undefined = home;
    while (within && !(within.kind === 'table' && within.declared))
      within = this.statement.outer.get(within);
    // A header far below its element still belongs to that.
    if (!within && isMarker(home.item) && !home.item.inline)
      within = around
        .map((slot) => this.#homeOf(slot))
        .findLast((table) => table?.declared && !table.item.inline && table.depth < home.depth);
    const index = within && this.#indexes.get(within.item);
    this.changes.push({ kind: 'add', parents: keysOf(home), within: index, ...contents, passive });
  }

  /** Gives what is new in a slot's own table, and emits the changes of those that the file has. */
  #contentsOf(slot: Slot, around: readonly Slot[], passive: boolean): Contents {
    const contents: Contents = { entries: [], tables: [] };
    const inside = around.length === 0 && !slot.name ? [] : [...around, slot];
    for (const member of slot.members.values()) {
      if (!member.isTouched) continue;
      if (member.setting) this.#value(member, member.setting, contents);
      else this.#table(member, inside, passive, contents);
    }
    return contents;
  }

  #value({ parts, name, verbatim }: Slot, setting: Setting, into: Contents): void {
    const { value, float, size, exact } = setting;
    const own = parts.filter(({ item }) => !item.inherited);
    const entry = { name, verbatim, value, float, size, exact };
    if (own.length === 0) return void into.entries.push(entry);
    this.changes.push({
      kind: 'replace',
      items: own.map(({ item }) => this.#indexes.get(item)!),
      entry: { ...entry, name: own[0]!.key },
      kept: exact ? undefined : keptOf(own, value),
    });
  }

  #table(slot: Slot, around: readonly Slot[], isInPassive: boolean, into: Contents): void {
    const { name, verbatim, node, significant } = slot;
    const command = node?.kind === 'command';
    const passive = isInPassive || (command && node.grammar.configurable && !significant);
    const contents = this.#contentsOf(slot, around, passive);
    this.#elements(slot, around, isInPassive, contents, into);
    const home = slot.elements[0]?.isIndexed === false && !command ? undefined : this.#homeOf(slot);
    const isEmpty = contents.entries.length + contents.tables.length === 0;
    if (home) return this.#add(home, around, contents, passive);
    if (isEmpty && !significant) return;
    this.#removeNulls(slot);
    const map = node?.kind === 'leaf' && node.type.shape === 'map';
    into.tables.push({ name, verbatim, ...contents, significant, passive, command, map });
  }

  /** `own` is what is new in the list's own table, which holds the elements that go by index. */
  #elements(
    list: Slot,
    around: readonly Slot[],
    passive: boolean,
    own: Contents,
    into: Contents,
  ): void {
    const command = list.node?.kind === 'command';
    let added: NewTable[] = [];
    let last: Table | undefined;
    for (const [index, element] of list.elements.entries()) {
      const home = this.#homeOf(element);
      if (home && added.length > 0) {
        this.#append(last ?? home, added, !last);
        added = [];
      }
      last = home ?? last;
      if (!element.isTouched) continue;
      const contents = this.#contentsOf(element, [...around, list], passive);
      const table = { ...contents, passive, command, significant: true };
      if (home) this.#add(home, [...around, list], contents, passive);
      else if (element.isIndexed)
        own.tables.push({ ...table, name: String(index), verbatim: true });
      else added.push({ ...table, name: list.name, verbatim: list.verbatim, element: true });
    }
    if (added.length === 0) return;
    if (!last) return void added.forEach((table) => into.tables.push(table));
    const run = this.statement.outer.get(last);
    const end = isTableArray(run) && last.item.inline ? run.elements.at(-1)! : last;
    this.#append(last.declared ? end : last, added, false);
  }

  #append(element: Data, tables: readonly NewTable[], before: boolean): void {
    if (element.kind === 'table' && !element.declared)
      throw cannotWrite(
        this.file,
        keysOf(element),
        'give its first element a header of its own first',
      );
    const after = this.#indexes.get(element.item)!;
    this.changes.push({ kind: 'append', after, tables, ...(before && { before }) });
  }

  /** A null in the place of a table makes way for it. */
  #removeNulls({ parts }: Slot): void {
    const nulls = parts.filter((part) => isNull(part) && !part.item.inherited);
    const items = nulls.map(({ item }) => this.#indexes.get(item)!);
    if (items.length > 0) this.changes.push({ kind: 'remove', items });
  }
}

export function changesOf(statement: Statement, file: string): ConfigChange[] {
  return new Batch(statement, file).changes;
}
