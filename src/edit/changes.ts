import type { IssueCode } from '../base/errors.js';
import { type Dictionary, isArray, isDictionary } from '../base/objects.js';
import { closest, didYouMean } from '../base/suggest.js';
import { plural } from '../base/text.js';
import { childrenOf, isText } from '../data/data.js';
import { lookUp } from '../evaluate/lookup.js';
import type { Resolved } from '../evaluate/resolved.js';
import type { Destination } from '../output/writable.js';
import type { Report } from '../report/report.js';
import { isIndex } from '../tree/file-keys.js';
import type {
  CommandNode,
  Container,
  LeafNode,
  ListNode,
  SectionNode,
  Tree,
} from '../tree/nodes.js';
import { isRepeated, PROFILE_SECTION, writtenKeyOf } from '../tree/query.js';
import { redact } from '../tree/secret-names.js';
import { hasKeys } from '../values/type.js';
import { addressIn, firstPartOf, isAbsent, nested, onlyRemoves, recordIn } from './addresses.js';
import { factsOfRecord, factsOfSlot } from './facts.js';
import { isPatchedByProfile } from './layering.js';
import { OptionChanger } from './options.js';
import { rearrange } from './rearrange.js';
import type { Slot } from './slot.js';
import { isOptional } from './statement.js';
import { takesNull, textSetting, Typed } from './new-value.js';

const below = (path: string, key: string): string => (path === '' ? key : `${path}.${key}`);

/** A change brings about the record or element that it names, unless all that it does is to remove. */
function keepsNew(slot: Slot, change: unknown, whole: boolean): boolean {
  slot.significant = false;
  return (slot.significant = whole || !onlyRemoves(change) || !slot.isSilent);
}

/** What the other layers tell of a change, where they have been read. */
export interface Known {
  /** The chosen variant of a section, if it has the option that the change is for. */
  readonly viewOf: (section: SectionNode) => SectionNode | undefined;
  /** The lists whose elements come from below the file, which may only change them by index. */
  readonly inherited: ReadonlySet<ListNode>;
  /** The lists that the file gives in place of a lower layer's. */
  readonly replacing: ReadonlySet<ListNode>;
}

/** The variant that the changes choose, or else the file. Another layer may choose if neither does. */
function viewOf(
  { variants, children }: SectionNode,
  slot: Slot,
  changes: Dictionary,
): SectionNode | undefined {
  if (!variants) return undefined;
  const tag = children[0]!;
  const [part] = slot.member(tag).parts;
  const written = part && isText(part) ? part.input : undefined;
  const given = Object.hasOwn(changes, tag.key) ? changes[tag.key] : written;
  return variants.get((given instanceof Typed ? given.texts[0] : given) as string);
}

/** Checks changes against the app, and makes them in the slots of a file. */
export class Changer {
  /** The length of each list that was given whole, by its path. */
  readonly wholeLists = new Map<string, number>();
  readonly #options: OptionChanger;
  #top!: Slot;
  #resolved!: Resolved;

  constructor(
    private readonly tree: Tree,
    private readonly where: Destination,
    private readonly report: Report,
    private readonly known?: Known,
  ) {
    this.#options = new OptionChanger(where, report);
  }

  get writesSecret(): boolean {
    return this.#options.writesSecret;
  }

  /** `resolved` is the file as it was, with its defaults and the files that it includes. */
  change(top: Slot, changes: unknown, resolved: Resolved): void {
    this.#top = top;
    this.#resolved = resolved;
    this.#record(top, this.tree.root, changes);
    this.#options.finish();
  }

  /** With `whole`, what `changes` leaves out is removed. */
  #record(slot: Slot, container: Container, changes: unknown, path = '', whole = false): void {
    if (!isDictionary(changes)) return this.#fail('conversion', path, 'needs an object of changes');
    const view =
      container.kind === 'section'
        ? (this.known?.viewOf(container) ?? viewOf(container, slot, changes))
        : undefined;
    const given = Object.entries(changes).flatMap(([key, value]) => {
      // A member of another variant can only be removed.
      const found =
        addressIn(view ?? container, key, value) ??
        (view && onlyRemoves(value) ? addressIn(container, key, value) : undefined);
      if (!found) this.#unknown(view ?? container, key, path);
      return found ?? [];
    });
    const named = new Set(given.map(({ head }) => head.key));
    const cleared = whole ? container.children.filter(({ key }) => !named.has(key)) : [];
    const touch = (node: LeafNode | Container): Slot =>
      node.kind === container.kind && node.path === container.path
        ? slot
        : touch(node.parent!).touch(node);
    for (const { head: node, rest, value: change } of [
      ...cleared.map((node) => ({ head: node, rest: undefined, value: undefined })),
      ...nested(given, ({ kind }) => kind !== 'leaf'),
    ]) {
      const at = below(path, node.path.slice(container.path ? container.path.length + 1 : 0));
      const inner = touch(node);
      if (node.kind === 'leaf') this.#leaf(inner, slot, { ...node, path: at }, change, rest, whole);
      else if (node.kind === 'section') this.#section(inner, node, change, at, whole);
      else if (isAbsent(change)) inner.clear();
      else if (node.kind === 'list') this.#list(inner, node, change, at, whole);
      else this.#command(inner, node, change, at);
    }
  }

  #fail(code: IssueCode, path: string, message: string): void {
    this.report.fail({ code, message: `${path || 'the changes'} ${message}`, path });
  }

  #unknown(container: Container, key: string, path: string): void {
    const commands = container.kind === 'command' ? container.commands : [];
    const keys = [...container.children, ...commands].map((node) => node.key);
    const advice = didYouMean(closest(key.split('.')[0]!, keys));
    this.#fail('extras', redact(this.tree, below(path, key)), `is no setting${advice}`);
  }

  #leaf(
    slot: Slot,
    around: Slot,
    leaf: LeafNode,
    value: unknown,
    rest: string | undefined,
    whole: boolean,
  ): void {
    if (rest === undefined && isAbsent(value) && !(value === null && takesNull(leaf)))
      return slot.clear();
    if (!leaf.configurable || leaf.settings.retired)
      return this.#fail('notConfigurable', leaf.path, 'cannot be set in a config file');
    if (slot.parts.length === 0) {
      // One key cannot be both a value and a table, and any letter case reads.
      const isTaken = leaf.name === PROFILE_SECTION && around.members.has(PROFILE_SECTION);
      const name = isTaken ? 'Profile' : writtenKeyOf(leaf);
      if (name !== leaf.name) [slot.name, slot.verbatim] = [name, true];
    }
    if (rest === undefined) this.#options.change(slot, leaf, value, whole);
    else if (hasKeys(leaf.type)) this.#options.changeAt(slot, leaf, rest, value);
    else this.#fail('extras', leaf.path, 'has no settings inside it');
  }

  #section(slot: Slot, section: SectionNode, change: unknown, path: string, whole: boolean): void {
    if (isAbsent(change) && section.settings.optional) return slot.clear();
    this.#record(slot, section, change ?? {}, path, whole || isAbsent(change));

    if (isOptional(section) && slot.isSilent) keepsNew(slot, change, whole);
  }

  #records(slot: Slot, map: ListNode, changes: unknown, path: string, whole: boolean): void {
    if (!isDictionary(changes)) return this.#fail('conversion', path, 'needs an object of records');
    for (const name of whole ? slot.members.keys() : [])
      if (!Object.hasOwn(changes, name)) slot.touch(name).clear();
    const given = Object.entries(changes).map((pair) =>
      whole
        ? { head: pair[0], rest: undefined, value: pair[1] }
        : recordIn(map, slot.members, pair),
    );
    for (const { head, value } of nested(given)) {
      const record = slot.touch(head);
      if (isAbsent(value)) record.clear();
      else this.#record(record, map, value, below(path, head), whole);
      if (!record.significant && !isAbsent(value)) keepsNew(record, value, whole);
    }
  }

  #command(slot: Slot, command: CommandNode, change: unknown, path: string): void {
    if (!isRepeated(command) || !isDictionary(change))
      return this.#record(slot, command, change, path);
    const [indexed, shared] = [true, false].map((wanted) =>
      Object.fromEntries(
        Object.entries(change).filter(([key]) => isIndex(key.split('.')[0]) === wanted),
      ),
    );
    this.#record(slot, command, shared, path);
    this.#elements(slot, command, indexed!, path);
  }

  #list(slot: Slot, list: ListNode, change: unknown, path: string, whole: boolean): void {
    if (!list.configurable)
      return this.#fail('notConfigurable', path, 'cannot be set in a config file');
    if (list.isKeyed) return this.#records(slot, list, change, path, whole);
    if (isDictionary(change)) {
      const hadElements = slot.elements.some(
        ({ isIndexed }) => !isIndexed || !this.known?.inherited.has(list),
      );
      const isArrayValue = slot.parts.some(({ item }) => item.inline);
      this.#elements(slot, list, change, path);
      // Without its last element, the list would be its default again.
      const isEmptied = hadElements && slot.elements.length + slot.members.size === 0;
      if (isEmptied && (isArrayValue || list.settings.default || this.known?.replacing.has(list)))
        this.#empty(slot);
      return;
    }
    if (!isArray(change)) return this.#fail('conversion', path, 'needs an array of objects');
    if (change.length === 0) return this.#empty(slot);
    this.wholeLists.set(path, change.length);
    // Elements that go by their index change those of the default, instead of replacing them.
    if (slot.members.size > 0 || (list.settings.default && slot.elements[0]?.isIndexed))
      slot.clear();
    slot.dropParts((part) => !childrenOf(part));
    const before = slot.elements;
    const old = before.map((element) => factsOfSlot(element, this.where));
    const now = change.map((element) => factsOfRecord(list, element));
    if (!rearrange(slot, { old, now }, path, this.where, this.report)) return;
    this.#guardNumbers(
      list,
      path,
      before.findIndex((one, index) => one !== slot.elements[index]),
    );
    for (const [index, element] of change.entries())
      this.#record(slot.element(index), list, element, below(path, String(index)), true);
  }

  /** Whether the element at `index` lies below the file, or would follow those that do. */
  #inherits({ parts, elements }: Slot, list: ListNode, path: string, index: number): boolean {
    if (this.known) return this.known.inherited.has(list);
    const seen = lookUp(this.#resolved, path)?.value ?? list.settings.default;
    const hasOwn =
      elements.some(({ isIndexed }) => !isIndexed) || parts.some(({ kind }) => kind !== 'table');
    return !hasOwn && isArray(seen) && seen.length > 0 && index <= seen.length;
  }

  /** Refuses to add or move the elements from `first` on, where the file names one by its index. */
  #guardNumbers(list: Container, path: string, first: number, isNumbered?: boolean): void {
    if (first >= 0 && (isNumbered || isPatchedByProfile(this.#top, list, first)))
      this.#fail(
        'count',
        `${path}.${first}`,
        `cannot be removed or added, as ${this.where.file} numbers it or later ones: ${isNumbered ? 'give the whole list' : 'edit by hand'}`,
      );
  }

  #empty(slot: Slot): void {
    const setting = textSetting([]);
    if (setting.isIn(slot)) return;
    slot.clear();
    slot.setting = setting;
  }

  #elements(slot: Slot, holder: ListNode | CommandNode, changes: Dictionary, path: string): void {
    const removed = new Set<number>();
    const given = nested(Object.entries(changes).map(firstPartOf));
    for (const { head, value: change } of given.sort((a, b) => Number(a.head) - Number(b.head))) {
      const [index, at, { length }] = [Number(head), below(path, head), slot.elements];
      if (!isIndex(head)) this.#fail('extras', at, `is no setting: put an index after ${path}`);
      else if (isAbsent(change)) {
        slot.members.get(head)?.clear(slot.dropped);
        if (!slot.members.delete(head)) removed.add(index);
      } else if (slot.members.has(head)) this.#record(slot.touch(head), holder, change, at);
      else if (index > length && onlyRemoves(change)) continue;
      else if (
        index >= length &&
        holder.kind === 'list' &&
        this.#inherits(slot, holder, path, index)
      ) {
        if (onlyRemoves(change)) continue;
        const patch = index > length ? slot.touch(head) : slot.element(index);
        patch.isIndexed = patch.significant = true;
        this.#record(patch, holder, change, at);
        slot.closeGap();
      } else if (index > length)
        this.#fail(
          'count',
          path,
          `has ${plural(length, 'element')} in ${this.where.file}, so the next index is ${length}`,
        );
      else {
        if (index === length && !onlyRemoves(change)) this.#guardNumbers(holder, path, index);
        const element = slot.element(index);
        this.#record(element, holder, change, at);
        if (index === length && !keepsNew(element, change, false)) slot.elements.pop();
        else if (length === 0 && holder.kind === 'list')
          slot.dropParts((part) => !childrenOf(part));
      }
    }
    const first = slot.elements.findIndex((_, index) => removed.has(index));
    const moves = (element: Slot, index: number): boolean =>
      element.isIndexed && index > first && !removed.has(index);
    this.#guardNumbers(holder, path, first, slot.elements.some(moves));
    slot.removeElements((index) => removed.has(index));
  }
}
