import { append } from '../base/objects.js';
import { fold } from '../base/text.js';
import { Binder, isWhole } from '../bind/bind.js';
import type { Binding, ListBinding } from '../data/binding.js';
import { buildData } from '../data/build.js';
import { childrenOf, type Data, isNull, type Layer } from '../data/data.js';
import { isTableArray } from '../data/unite.js';
import { Report } from '../report/report.js';
import { holdsTable, isDefaultSection, isName, type KeyTarget } from '../tree/file-keys.js';
import type { Container, Holder, LeafNode, Name, SectionNode, Tree } from '../tree/nodes.js';
import { PROFILE_SECTION } from '../tree/query.js';
import { Slot } from './slot.js';

/** Whether a section is there, or not, by its header. */
export function isOptional({ settings, variants }: SectionNode): boolean {
  return !!settings.optional && !variants;
}

/** An unknown key does not bring a section about, as its header or a member does. */
function isPresent({ node, parts, members }: Slot): boolean {
  if (node?.kind !== 'section') return !parts.every(isNull);
  return (
    parts.some((part) => part.kind === 'table' && part.declared) ||
    [...members.values()].some(isPresent)
  );
}

/** What a file says, filed by what the binder finds each of its keys to name. */
export class Statement {
  readonly root = new Slot('', false);
  /** The table or array that each node stands in. */
  readonly outer = new Map<Data, Data>();
  readonly #named = new Map<Binding, { data: Data; target: KeyTarget }[]>();
  readonly #owners = new Map<Data, Slot>();
  readonly #values = new Set<Slot>();
  readonly #optionals = new Set<Slot>();

  constructor(
    tree: Tree,
    readonly layer: Layer,
  ) {
    const top = buildData(layer);
    const binder = new Binder(tree, new Report(), (data, target, binding) =>
      append(this.#named, binding, { data, target }),
    );
    const bound = binder.layer(layer, 0, top);
    this.#record(this.root, tree.root, [bound.binding]);
    this.#state(
      this.root,
      top.filter((data) => data.kind === 'table' && isDefaultSection(tree.root, data.key)),
    );
    for (const [name, tables] of bound.profiles) {
      const profile = this.root.member(PROFILE_SECTION).member(name);
      profile.significant = true;
      this.#record(profile, tree.root, [binder.profile(bound, tables)]);
    }
    for (const slot of this.#values) this.#inside(slot);
    for (const slot of this.#optionals) slot.significant = isPresent(slot);
    for (const data of top) this.#findStrays(data, this.root);
  }

  #state(slot: Slot, parts: readonly Data[]): void {
    for (const part of parts) {
      // Each variant that has the key tells of it.
      if (this.#owners.get(part) === slot) continue;
      slot.parts.push(part);
      this.#owners.set(part, slot);
    }
  }

  #record(record: Slot, holder: Holder, bindings: readonly Binding[]): void {
    const slotOf = (node: LeafNode | Container): Slot =>
      node === holder ? record : slotOf(node.parent!).member(node);

    for (const binding of bindings) {
      this.#state(record, binding.tables);
      for (const { data, target } of this.#named.get(binding) ?? []) {
        const slot = slotOf(isName(target) ? target.leaf : target);
        if (fold(data.key) === fold(slot.name)) [slot.name, slot.verbatim] = [data.key, true];
        if (isName(target)) {
          if (!this.#option(slot, data, target) || this.#values.has(slot)) continue;
          this.#values.add(slot);
          slot.formers = binding.options[target.leaf.slot]?.filter(({ former }) => former) ?? [];
        } else if (isNull(data) || target.kind === 'list') this.#state(slot, [data]);
        else if (target.kind === 'section') {
          this.#state(
            slot,
            data.kind === 'table' ? [data] : isTableArray(data) ? data.elements : [],
          );
          if (isOptional(target)) this.#optionals.add(slot);
        }
      }
      for (const list of holder.lists) {
        const bound = binding.lists?.[list.slot];
        if (bound && list.isKeyed) this.#records(slotOf(list), list, bound);
        else if (bound) this.#list(slotOf(list), list, bound);
      }
      for (const [command, shared] of binding.shared ?? [])
        this.#record(slotOf(command), command, [shared]);
      for (const { command, own } of binding.triggers ?? []) {
        if (own) this.#record(this.#nextElement(slotOf(command)), command, [own]);
        else slotOf(command).significant = true;
      }
    }
  }

  #option(slot: Slot, data: Data, name: Name): boolean {
    if (childrenOf(data) && !holdsTable(name) && !isWhole(data)) return false;
    if (this.#owners.get(data) !== slot) slot.names.push(name);
    this.#state(slot, [data]);
    return true;
  }

  #nextElement(slot: Slot): Slot {
    const element = new Slot(slot.name, slot.verbatim);
    element.significant = true;
    slot.elements.push(element);
    return element;
  }

  #list(slot: Slot, list: Holder, { elements = [], patches }: ListBinding): void {
    for (const [index, binding] of elements.entries())
      this.#record(slot.elements[index] ?? this.#nextElement(slot), list, [binding]);
    for (const [key, patch] of [...patches].sort(([a], [b]) => Number(a) - Number(b))) {
      const index = Number(key);
      // Past the end, it changes an element of a lower layer.
      const element =
        index > slot.elements.length
          ? slot.member(key)
          : (slot.elements[index] ?? this.#nextElement(slot));
      element.isIndexed = element.significant = true;
      this.#record(element, list, [patch]);
    }
  }

  #records(slot: Slot, map: Holder, { parts, patches }: ListBinding): void {
    for (const [name, binding] of patches)
      this.#record(Object.assign(slot.member(name), { significant: true }), map, [binding]);
    for (const member of parts.flatMap((part) => childrenOf(part) ?? []))
      if (isNull(member)) this.#state(slot.member(member.key), [member]);
  }

  /** The keys and elements of a value, where the file gives them one by one. */
  #inside(slot: Slot): void {
    for (const part of slot.parts) {
      if (isTableArray(part))
        for (const table of part.elements) this.#state(this.#nextElement(slot), [table]);
      else if (part.kind !== 'table') continue;
      else if (slot.elements.length > 0 && !part.declared)
        this.#state(slot.elements.at(-1)!, [part]);
      else for (const member of part.members) this.#state(slot.member(member.key), [member]);
    }
    for (const inner of [...slot.members.values(), ...slot.elements]) {
      inner.significant = inner.parts.some(({ kind }) => kind === 'table');
      this.#inside(inner);
    }
  }

  #findStrays(data: Data, around: Slot): void {
    const owner = this.#owners.get(data);
    const children = childrenOf(data);
    if (!owner) (children?.length ? around.shells : around.strays).push(data);
    for (const child of children ?? []) {
      this.outer.set(child, data);
      // An array that mixes tables with other values is one value.
      if (!owner || data.kind === 'table' || isTableArray(data))
        this.#findStrays(child, owner ?? around);
    }
  }
}
