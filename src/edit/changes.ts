import type { IssueCode } from '../base/errors.js';
import { type Dictionary, isArray, isDictionary } from '../base/objects.js';
import { closest, didYouMean } from '../base/suggest.js';
import { plural } from '../base/text.js';
import { childrenOf } from '../data/data.js';
import type { Destination } from '../output/writable.js';
import type { Report } from '../report/report.js';
import { isIndex } from '../tree/file-keys.js';
import type { CommandNode, Container, LeafNode, ListNode, Tree } from '../tree/nodes.js';
import { isRepeated, PROFILE_SECTION, writtenKeyOf } from '../tree/query.js';
import { redact } from '../tree/secret-names.js';
import { addressIn, firstPartOf, nested, onlyRemoves } from './addresses.js';
import { OptionChanger } from './options.js';
import type { Slot } from './slot.js';
import { textSetting } from './values.js';

const isAbsent = (value: unknown): value is null | undefined =>
  value === undefined || value === null;
const below = (path: string, key: string): string => (path === '' ? key : `${path}.${key}`);

/** Checks changes against the app, and makes them in the slots of a file. */
export class Changer {
  private readonly options: OptionChanger;

  constructor(
    private readonly tree: Tree,
    private readonly where: Destination,
    private readonly report: Report,
  ) {
    this.options = new OptionChanger(where, report);
  }

  get writesSecret(): boolean {
    return this.options.writesSecret;
  }

  /** With `whole`, what `changes` leaves out is removed. */
  record(slot: Slot, container: Container, changes: unknown, path = '', whole = false): void {
    if (!isDictionary(changes)) return this.fail('conversion', path, 'needs an object of changes');
    const given = Object.entries(changes).flatMap(([key, value]) => {
      const found = addressIn(container, key, value);
      if (!found) this.unknown(container, key, path);
      return found ?? [];
    });
    const named = new Set(given.map(({ head }) => head));
    const cleared = whole ? container.children.filter((node) => !named.has(node)) : [];
    const touch = (node: LeafNode | Container): Slot =>
      node === container ? slot : touch(node.parent!).touch(node);
    for (const { head: node, rest, value: change } of [
      ...cleared.map((node) => ({ head: node, rest: undefined, value: undefined })),
      ...nested(given, ({ kind }) => kind !== 'leaf'),
    ]) {
      const at = below(path, node.path.slice(container.path ? container.path.length + 1 : 0));
      const inner = touch(node);
      if (node.kind === 'leaf') this.leaf(inner, slot, { ...node, path: at }, change, rest, whole);
      else if (node.kind === 'section')
        this.record(inner, node, change ?? {}, at, whole || isAbsent(change));
      else if (isAbsent(change)) inner.clear();
      else if (node.kind === 'list') this.list(inner, node, change, at);
      else this.command(inner, node, change, at);
    }
  }

  private fail(code: IssueCode, path: string, message: string): void {
    this.report.fail({ code, message: `${path || 'the changes'} ${message}`, path });
  }

  private unknown(container: Container, key: string, path: string): void {
    const commands = container.kind === 'command' ? container.commands : [];
    const keys = [...container.children, ...commands].map((node) => node.key);
    const advice = didYouMean(closest(key.split('.')[0]!, keys));
    this.fail('extras', redact(this.tree, below(path, key)), `is no setting${advice}`);
  }

  private leaf(
    slot: Slot,
    around: Slot,
    leaf: LeafNode,
    value: unknown,
    rest: string | undefined,
    whole: boolean,
  ): void {
    if (rest === undefined && isAbsent(value)) return slot.clear();
    if (!leaf.configurable || leaf.settings.retired)
      return this.fail('notConfigurable', leaf.path, 'cannot be set in a config file');
    if (slot.parts.length === 0) {
      // One key cannot be both a value and a table, and any letter case reads.
      const isTaken = leaf.name === PROFILE_SECTION && around.members.has(PROFILE_SECTION);
      const name = isTaken ? 'Profile' : writtenKeyOf(leaf);
      if (name !== leaf.name) [slot.name, slot.verbatim] = [name, true];
    }
    if (rest === undefined) this.options.change(slot, leaf, value, whole);
    else if (leaf.type.shape === 'map') this.options.changeAt(slot, leaf, rest, value);
    else this.fail('extras', leaf.path, 'has no settings inside it');
  }

  private command(slot: Slot, command: CommandNode, change: unknown, path: string): void {
    if (!isRepeated(command) || !isDictionary(change))
      return this.record(slot, command, change, path);
    const [indexed, shared] = [true, false].map((wanted) =>
      Object.fromEntries(
        Object.entries(change).filter(([key]) => isIndex(key.split('.')[0]) === wanted),
      ),
    );
    this.record(slot, command, shared, path);
    this.elements(slot, command, indexed!, path);
  }

  private list(slot: Slot, list: ListNode, change: unknown, path: string): void {
    if (!list.configurable)
      return this.fail('notConfigurable', path, 'cannot be set in a config file');
    if (isDictionary(change)) {
      const hadElements = slot.elements.length > 0;
      const isArrayValue = slot.parts.some(({ item }) => item.inline);
      this.elements(slot, list, change, path);
      // Without its last element, the list would be its default again.
      const isEmptied = hadElements && slot.elements.length + slot.members.size === 0;
      if (isEmptied && (isArrayValue || list.settings.default)) this.empty(slot);
      return;
    }
    if (!isArray(change)) return this.fail('conversion', path, 'needs an array of objects');
    if (change.length === 0) return this.empty(slot);
    // Elements that go by their index change those of the default, instead of replacing them.
    if (slot.members.size > 0 || (list.settings.default && slot.elements[0]?.isIndexed))
      slot.clear();
    slot.dropParts((part) => !childrenOf(part));
    slot.removeElements((index) => index >= change.length);
    for (const [index, element] of change.entries())
      this.record(slot.element(index), list, element, below(path, String(index)), true);
  }

  private empty(slot: Slot): void {
    const setting = textSetting([]);
    if (setting.isIn(slot)) return;
    slot.clear();
    slot.setting = setting;
  }

  private elements(
    slot: Slot,
    holder: ListNode | CommandNode,
    changes: Dictionary,
    path: string,
  ): void {
    const removed = new Set<number>();
    const given = nested(Object.entries(changes).map(firstPartOf));
    for (const { head, value: change } of given.sort((a, b) => Number(a.head) - Number(b.head))) {
      const [index, at, { length }] = [Number(head), below(path, head), slot.elements];
      if (!isIndex(head)) this.fail('extras', at, `is no setting: put an index after ${path}`);
      else if (isAbsent(change)) {
        slot.members.get(head)?.clear(slot.dropped);
        if (!slot.members.delete(head)) removed.add(index);
      } else if (slot.members.has(head)) this.record(slot.touch(head), holder, change, at);
      else if (index >= length && !Object.hasOwn(changes, head) && onlyRemoves(change)) continue;
      else if (index > length)
        this.fail(
          'count',
          path,
          `has ${plural(length, 'element')} in ${this.where.file}, so the next index is ${length}`,
        );
      else {
        if (length === 0 && holder.kind === 'list') slot.dropParts((part) => !childrenOf(part));
        this.record(slot.element(index), holder, change, at);
      }
    }
    const first = slot.elements.findIndex((_, index) => removed.has(index));
    const moves = (element: Slot, index: number): boolean =>
      element.isIndexed && index > first && !removed.has(index);
    if (first >= 0 && slot.elements.some(moves))
      this.fail(
        'count',
        below(path, String(first)),
        `cannot be removed, as ${this.where.file} numbers the elements after it: give the whole list`,
      );
    slot.removeElements((index) => removed.has(index));
  }
}
