import { pushAll } from '../base/objects.js';
import { fold } from '../base/text.js';
import { type Assignment, Binding, type ListBinding, type Trigger } from '../data/binding.js';
import { buildData } from '../data/build.js';
import { childrenOf, type Data, elementsOf, isNull, type Layer, type Table } from '../data/data.js';
import { isTableArray } from '../data/unite.js';
import { atKey, Report, type Veil } from '../report/report.js';
import {
  findKey,
  holdsTable,
  isDefaultSection,
  isName,
  type KeyTarget,
  picksElement,
} from '../tree/file-keys.js';
import { holderOf } from '../tree/leaf.js';
import type {
  CommandNode,
  Container,
  Former,
  FormerKey,
  LeafNode,
  ListNode,
  Name,
  Tree,
} from '../tree/nodes.js';
import { headerOf, lineageOf } from '../tree/query.js';
import { deprecation } from './deprecation.js';
import { refuseInConfig, severalForOne, unknownKey, valueForTable } from './extras.js';
import { formerKeyOf, renaming } from './formers.js';
import { isAlsoOutsideProfile, takeProfiles } from './profiles.js';
import { readRawValues, setItems } from './raw-values.js';
import { answersTo, objectionsOf } from './variants.js';

/** A layer, bound to the app. */
export interface BoundLayer {
  readonly binding: Binding;
  /** The tables of each of its profiles, which are bound only once one is chosen. */
  readonly profiles: Map<string, Table[]>;
}

/** The table itself, or each of an array of tables; `undefined` for anything else. */
function tablesIn(data: Data): readonly Table[] | undefined {
  return data.kind === 'table' ? [data] : isTableArray(data) ? data.elements : undefined;
}

/** Whether a table starts another record, instead of going on in the one before it. */
function startsRecord(table: Table, { tables }: Binding): boolean {
  return table.declared && (!!table.item.element || tables.some(({ declared }) => declared));
}

/** The one walk from keys to options: it files a layer's data under what each key names. */
export class Binder {
  /** The latest use of each command, for the keys that go on in it. */
  private latest: Map<Binding, Map<CommandNode, Trigger>> | undefined;
  /** The top level of what is being bound. */
  private outermost: Binding | undefined;

  /** It binds as one variant would. */
  isAside = false;

  constructor(
    readonly tree: Tree,
    readonly report: Report,
    /** Is told what each key names, even where that sets nothing, as an edit needs to know. */
    private readonly witness?: (data: Data, target: KeyTarget, binding: Binding) => void,
  ) {}

  layer(layer: Layer, rank: number, members = this.dataOf(layer)): BoundLayer {
    const bound = { binding: new Binding(layer, rank), profiles: new Map() };
    this.top(members, bound.binding, bound.profiles);
    return bound;
  }

  /** One profile of a layer, as a layer just above it. */
  profile({ binding: { layer, rank } }: BoundLayer, tables: Table[]): Binding {
    const binding = new Binding(layer, rank + 0.5, tables);
    this.top(
      tables.flatMap(({ members }) => members),
      binding,
    );
    return binding;
  }

  private dataOf(layer: Layer): Data[] {
    return buildData(layer, layer.conventions.rawValues ? setItems(this.tree, layer) : layer.items);
  }

  private top(members: readonly Data[], binding: Binding, profiles?: BoundLayer['profiles']): void {
    const { root, profileOption } = this.tree;
    const { stored } = binding.layer.conventions;
    const bind = (data: Data): void => {
      const rest = stored && profileOption && profiles ? takeProfiles(this, data, profiles) : data;
      if (rest) this.member(rest, root, binding);
    };
    this.report.bindings.push((this.outermost = binding));
    for (const data of members) {
      const tables = stored && isDefaultSection(root, data.key) && tablesIn(data);
      if (setsNull(root, data)) this.member(data, root, binding);
      else if (tables) for (const table of tables) table.members.forEach(bind);
      else bind(data);
    }
  }

  private member(data: Data, container: Container, binding: Binding): void {
    const { item } = data;
    // A variable names its option, even where it holds a table and a command has the same name.
    const asTable = !!childrenOf(data) && (binding.layer.conventions.stored || !isWhole(data));
    const target = findKey(container, data.key, asTable);
    const formerKey =
      container.formerKeys &&
      binding.layer.conventions.stored &&
      formerKeyOf(data, container, target);
    if (formerKey) return this.formerly(data, formerKey, container, binding);
    const variants = container.kind === 'section' && container.variants;
    if (variants && !(target && isName(target) && target.leaf === container.children[0])) {
      for (const view of variants.values()) {
        const objections = objectionsOf(this.report, binding, view);
        const binder = Object.assign(new Binder(this.tree, objections, this.witness), {
          isAside: true,
        });
        binder.member(data, view, binding);
      }
      return;
    }
    if (this.isAside && target && isName(target) && !answersTo(target.leaf, data))
      return item.firstArgument === undefined ? undefined : unknownKey(this, data, container);
    if (target) this.witness?.(data, target, binding);
    if (target && isName(target)) {
      const alias = item.flag && target.leaf.names.find(({ flag }) => flag === item.flag);
      const former = item.former && target.leaf.formers.find(({ path }) => path === item.former);
      this.option(data, alias || target, container, binding, former || undefined);
    } else if (isNull(data)) return;
    else if (!target) unknownKey(this, data, container);
    else if (target.kind === 'list' && target.isKeyed) this.records(data, target, binding);
    else if (target.kind === 'list') this.list(data, target, binding);
    else {
      const tables = tablesIn(data);
      if (!tables) return valueForTable(this, data, target);
      if (tables.length > 1 && target.kind === 'section') severalForOne(this, tables);
      for (const table of tables) {
        if (
          target.kind === 'section' &&
          table.declared &&
          (target.isOptional || target.settings.check)
        )
          (binding.headers ??= new Map()).set(target, binding.headers.get(target) ?? table);
        const inner = target.kind === 'command' ? this.command(table, target, binding) : binding;
        for (const member of table.members) this.member(member, target, inner);
      }
    }
  }

  /** Follows keys that `container` no longer has to the options that had them. */
  private formerly(data: Data, key: FormerKey, container: Container, binding: Binding): void {
    const { former, below } = key;
    if (data.kind === 'table' && below.size > 0 && !(former && holdsTable(former.leaf.names[0]!))) {
      for (const member of data.members) {
        const next = below.get(fold(member.key));
        if (next) this.formerly(member, next, container, binding);
        else if (!isNull(member)) unknownKey(this, member, container);
      }
    } else if (former) {
      const { owner, names } = former.leaf;
      const moved = owner.kind === 'command' && owner !== holderOf(container);
      const commands = moved ? lineageOf(owner).slice(1) : [];
      const own = commands.reduce(sharedIn, moved ? this.outermost! : binding);
      this.witness?.(data, names[0]!, own);
      this.option(data, names[0]!, container, own, former);
      for (const twin of key.twins ?? [])
        new Binder(this.tree, new Report()).option(data, twin.leaf.names[0]!, container, own, twin);
    } else if (!isNull(data)) unknownKey(this, data, container);
  }

  private option(
    data: Data,
    name: Name,
    container: Container,
    binding: Binding,
    former?: Former,
  ): void {
    const { leaf } = name;
    const { retired } = leaf.settings;
    const { type } = leaf;
    if (isNull(data) && !(type.shape === 'scalar' && (type.nullable ?? type.isJson))) return;
    // A header or a dotted key names a section, and a single value is none.
    if (childrenOf(data) && !holdsTable(name) && !isWhole(data))
      return unknownKey(this, data, container);
    if (data.item.inherited && givesWay(data, leaf, binding)) return;
    if (retired) return this.report.warn(deprecation('retired', leaf, retired, data));
    if (!leaf.configurable && binding.layer.conventions.stored)
      return refuseInConfig(this, data, leaf);
    if (!binding.layer.conventions.rawValues) return this.assign({ data, name, former }, binding);
    for (const part of readRawValues(this.tree, leaf, data))
      this.assign({ data: part, name, former }, binding);
  }

  private assign(assignment: Assignment, binding: Binding): void {
    const { former } = assignment;
    const { leaf } = assignment.name;
    const isTold = former && binding.options[leaf.slot]?.findLast((one) => one.former === former);
    if (!binding.options[leaf.slot]?.push(assignment)) binding.options[leaf.slot] = [assignment];
    if (former && !isTold) this.report.warn(renaming(assignment, binding.options[leaf.slot]!));
  }

  private list(data: Data, list: ListNode, binding: Binding): void {
    const { layer, rank } = binding;
    // A format without brackets says an empty list with a key that has no value.
    const isEmpty =
      data.kind === 'scalar'
        ? data.input === '' && !!data.split && !!layer.conventions.stored
        : data.kind === 'array' && !childrenOf(data) && elementsOf(data).length === 0;
    const tables = isEmpty ? [] : tablesIn(data);
    const bound = this.listBinding(data, tables, list, binding);
    if (!bound || !tables) return;
    if (isEmpty) bound.elements ??= [];
    for (const table of tables) {
      const picks = (member: Data): boolean =>
        !!childrenOf(member) && picksElement(list, member.key);
      const onlyPicks = !table.declared || !(table.item.element || table.item.overrides);
      let element = bound.elements?.at(-1);
      if (!onlyPicks || table.members.length === 0 || !table.members.every(picks)) {
        if (element && !startsRecord(table, element)) element.tables.push(table);
        else
          (bound.elements ??= []).push(
            (element = new Binding(layer, rank, [table], list.leaves.length)),
          );
      }
      for (const member of table.members) {
        if (picks(member)) this.patch(member, list, bound, binding);
        else this.member(member, list, element!);
      }
    }
  }

  private records(data: Data, map: ListNode, binding: Binding): void {
    const tables = data.kind === 'table' ? [data] : undefined;
    const bound = this.listBinding(data, tables, map, binding);
    for (const member of bound ? tables![0]!.members : [])
      if (!isNull(member)) this.patch(member, map, bound!, binding);
  }

  /** Where a layer's tables for a section list or map go, unless they are refused. */
  private listBinding(
    data: Data,
    tables: unknown,
    list: ListNode,
    binding: Binding,
  ): ListBinding | void {
    if (!tables) return valueForTable(this, data, list);
    if (!list.configurable && binding.layer.conventions.stored)
      return refuseInConfig(this, data, list);
    const lists = (binding.lists ??= []);
    const bound = (lists[list.slot] ??= {
      parts: [],
      elements: undefined,
      patches: new Map(),
    }) as ListBinding;
    bound.parts.push(data);
    return bound;
  }

  private patch(data: Data, list: ListNode, { patches }: ListBinding, outer: Binding): void {
    const tables = tablesIn(data);
    if (!tables) {
      const cure = list.isKeyed
        ? `stands where a name does: put it under ${headerOf(list)}`
        : 'is one element, so it needs a table of keys';
      const subject = (veil: Veil): string => (veil.showsKey(data) ? veil.name(data) : 'this key');
      return this.report.fail(atKey(data, 'conversion', (veil) => `${subject(veil)} ${cure}`));
    }
    if (tables.length > 1) severalForOne(this, tables);
    let patch = patches.get(data.key);
    if (patch) pushAll(patch.tables, tables);
    else
      patches.set(
        data.key,
        (patch = new Binding(outer.layer, outer.rank, tables.slice(), list.leaves.length)),
      );
    patch.isPatch = true;
    for (const { members } of tables)
      for (const member of members) this.member(member, list, patch);
  }

  /** Where a command's table goes: to one use of it, or to what all its uses share. */
  private command(table: Table, command: CommandNode, binding: Binding): Binding {
    const { layer, rank } = binding;
    if (table.active && (layer.conventions.usesCommands || command.grammar.configurable)) {
      const latest = (this.latest ??= new Map()).get(binding) ?? new Map<CommandNode, Trigger>();
      let trigger: Trigger | undefined = latest.get(command);
      if (!trigger || (trigger.own ? startsRecord(table, trigger.own) : table.declared)) {
        const own = command.settings.repeatable ? new Binding(layer, rank) : undefined;
        (binding.triggers ??= []).push((trigger = { command, table, own }));
        this.latest.set(binding, latest.set(command, trigger));
      }
      trigger.own?.tables.push(table);
      if (trigger.own) return trigger.own;
    }
    // A use that only an inner header opened has nothing to close it.
    const open = table.declared ? undefined : this.latest?.get(binding)?.get(command)?.own;
    if (open && !open.tables.some(({ declared }) => declared)) return open;
    const shared = sharedIn(binding, command);
    shared.tables.push(table);
    return shared;
  }
}

/** A key that a section only inherits yields to its own, and in a profile to those outside it. */
function givesWay(data: Data, { slot }: LeafNode, { options, rank }: Binding): boolean {
  if (!Number.isInteger(rank) && isAlsoOutsideProfile(data)) return true;
  return !!options[slot]?.some((said) => !said.data.item.inherited);
}

/** What a layer says for every use of a command. */
function sharedIn(outer: Binding, command: CommandNode): Binding {
  let shared = (outer.shared ??= new Map()).get(command);
  if (!shared) outer.shared.set(command, (shared = new Binding(outer.layer, outer.rank)));
  return shared;
}

/** Whether it was written as one value, not put together from headers or dotted keys. */
export function isWhole(data: Data): boolean {
  if (data.kind === 'table') return data.declared && !!data.item.inline;
  return !isTableArray(data) || !!data.item.inline;
}

/** `default = {}` is null for a nullable option of that name, and no table of the top level. */
function setsNull(root: CommandNode, data: Data): boolean {
  if (data.kind !== 'table' || data.members.length > 0 || !isWhole(data)) return false;
  const target = findKey(root, data.key, false);
  const type = target && isName(target) ? target.leaf.type : undefined;
  return type?.shape === 'scalar' && !!type.nullable;
}
