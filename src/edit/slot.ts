import type { NewEntry } from '../base/change.js';
import { pushAll } from '../base/objects.js';
import type { Assignment } from '../data/binding.js';
import type { Data } from '../data/data.js';
import type { Container, LeafNode, Name } from '../tree/nodes.js';

/** A value that a key is to have. */
export interface Setting extends Omit<NewEntry, 'name'> {
  /** Whether a file gives this value at a slot. */
  readonly isIn: (slot: Slot) => boolean;
}

// Variants may each have an option of one key, which is one place in a file.
const idOf = (key: LeafNode | Container | string): string =>
  typeof key === 'string' ? key : `${key.kind} ${key.key}`;

/**
 * What one file says at one address, however it spells that: an option, a key inside its value, a
 * section, a list or an element. An edit changes slots into what the file is meant to say.
 */
export class Slot {
  /** What states it. */
  parts: Data[] = [];
  /** For an option, the name that each part gives it by. */
  names: Name[] = [];
  /** Those of its parts that give it by a former path. */
  formers: Assignment[] = [];
  /** Inside a value or a section map, by key. */
  members = new Map<string, Slot>();
  /** Of a list of tables, or the uses of a repeatable command. */
  elements: Slot[] = [];
  /** What stands in it that the app does not take. */
  strays: Data[] = [];
  /** The tables in it that the app does not have, and that hold something. */
  shells: Data[] = [];
  /** It says something even when empty: it is an element, a map inside one, or uses a command. */
  significant = false;
  /** It is an element that the file gives by its index. */
  isIndexed = false;

  isTouched = false;
  setting: Setting | undefined;
  /** What stated it, or something in it, and is to go. */
  readonly dropped: Data[] = [];

  constructor(
    /** Its key, should it have to be written. */
    public name: string,
    public verbatim: boolean,
    readonly node?: LeafNode | Container,
  ) {}

  find(key: LeafNode | Container | string): Slot | undefined {
    return this.members.get(idOf(key));
  }

  member(key: LeafNode | Container | string): Slot {
    let slot = this.find(key);
    if (slot) return slot;
    slot = typeof key === 'string' ? new Slot(key, true) : new Slot(key.name, false, key);
    this.members.set(idOf(key), slot);
    return slot;
  }

  /** A member that is about to change. */
  touch(key: LeafNode | Container | string): Slot {
    return Object.assign(this.member(key), { isTouched: true });
  }

  /** Whether it says nothing, so that a file need not have it. */
  get isSilent(): boolean {
    const hasValue = this.parts.some((part) => part.kind !== 'table');
    if (this.setting ?? (hasValue || this.significant)) return false;
    if (this.elements.length + this.strays.length > 0) return false;
    for (const member of this.members.values()) if (!member.isSilent) return false;
    return true;
  }

  /** Makes it say nothing. */
  clear(dropped = this.dropped): void {
    for (const inner of [...this.members.values(), ...this.elements]) inner.clear(dropped);
    pushAll(dropped, this.parts);
    if (dropped !== this.dropped) pushAll(dropped, this.dropped);
    [this.parts, this.names, this.elements, this.strays] = [[], [], [], []];
    [this.formers, this.shells, this.members] = [[], [], new Map()];
    this.significant = false;
    this.setting = undefined;
  }

  /** Lets go of the parts that a table could not stand beside. */
  dropParts(goes: (part: Data) => boolean): void {
    pushAll(this.dropped, this.parts.filter(goes));
    this.names = this.names.filter((_, index) => !goes(this.parts[index]!));
    this.parts = this.parts.filter((part) => !goes(part));
    this.formers = this.formers.filter(({ data }) => !goes(data));
    this.setting = undefined;
  }

  /** The element at `index`, which is added if it is the next. */
  element(index: number): Slot {
    const isIndexed = !!this.elements.at(-1)?.isIndexed;
    const element = (this.elements[index] ??= Object.assign(new Slot(this.name, this.verbatim), {
      significant: true,
      isIndexed,
    }));
    return Object.assign(element, { isTouched: true });
  }

  /** Elements that went by an index past the end are ordinary ones once the end reaches them. */
  closeGap(): void {
    for (let key; this.members.has((key = String(this.elements.length))); this.members.delete(key))
      this.elements.push(this.members.get(key)!);
  }

  removeElements(goes: (index: number) => boolean): void {
    for (const [index, element] of this.elements.entries())
      if (goes(index)) element.clear(this.dropped);
    this.elements = this.elements.filter((_, index) => !goes(index));
  }
}
