import type { Plain } from '../base/document.js';
import { isDictionary, own } from '../base/objects.js';
import { MASK } from '../base/text.js';
import { childrenOf, type Data, isNull, isText, scalarAt } from '../data/data.js';
import { unite } from '../data/unite.js';
import { textsIn } from '../evaluate/lookup.js';
import { asPair, piecesOf } from '../evaluate/pieces.js';
import { Reading } from '../evaluate/reading.js';
import type { Destination } from '../output/writable.js';
import type { Report } from '../report/report.js';
import { isIndex } from '../tree/file-keys.js';
import { type LeafNode, NONE } from '../tree/nodes.js';
import { divisionsOf } from '../tree/paths.js';
import { isPlainArray, isPlainTable } from '../values/plain.js';
import { hasKeys } from '../values/type.js';
import { isAbsent, onlyRemoves } from './addresses.js';
import { keepingReferences } from './expanded.js';
import { factsOfPlain, factsOfTable } from './facts.js';
import { isListed, Pairs } from './pairs.js';
import { rearrange } from './rearrange.js';
import { type Setting, Slot } from './slot.js';
import { partOf, plainOf, settingFor, takesNull, textSetting, Typed } from './new-value.js';

const isTable = ({ kind }: Data): boolean => kind === 'table';
const removesKeys = (change: unknown): boolean =>
  onlyRemoves(change, (value) => value === undefined);

/** The option as it reads one element or key of its value, if its type says how. */
export function elementOf(leaf: LeafNode): LeafNode | undefined {
  const { type } = leaf;
  if (type.shape === 'tuple') return undefined;
  if (type.shape !== 'scalar') return partOf(leaf, type.element);
  // A check of free-form data is for the whole of it.
  return type.isJson ? { ...partOf(leaf, type), checks: NONE } : undefined;
}

/** Changes the value of an option, down to the keys and elements that the file has for it. */
export class OptionChanger {
  writesSecret = false;
  readonly #tabulated = new Set<Slot>();
  readonly #listed = new Map<Slot, Pairs>();

  constructor(
    private readonly where: Destination,
    private readonly report: Report,
  ) {}

  /** A map or free-form data changes key by key, unless it is given `whole`. */
  change(slot: Slot, leaf: LeafNode, value: unknown, whole: boolean): void {
    if (value === undefined || (value === null && !takesNull(leaf))) return slot.clear();
    if (hasKeys(leaf.type) && isDictionary(value) && !whole) {
      if (
        leaf.type.shape === 'scalar' &&
        Object.keys(value).length === 0 &&
        !slot.parts.some(isTable)
      )
        this.#set(slot, leaf, {});
      for (const [key, member] of Object.entries(value)) this.#changeKey(slot, leaf, key, member);
      return;
    }
    const plain = plainOf(leaf, value, this.where, this.report);
    this.writesSecret ||= leaf.secret;
    if (plain !== undefined) this.#set(slot, leaf, plain);
  }

  /** Changes a map at a dotted key. A key of the innermost map may hold dots. */
  changeAt(slot: Slot, leaf: LeafNode, path: string, value: unknown): void {
    const divisions = hasKeys(this.#inside(leaf, '').type) ? [...divisionsOf(path)] : [];
    const [key, rest] = divisions.find(([head]) => slot.members.has(head)) ??
      divisions[1] ?? [path];
    if (this.#wouldLose(slot, leaf, key, removesKeys(value) ? 'removal' : 'path', rest)) return;
    if (rest === undefined) this.#changeKey(slot, leaf, key, value);
    else this.changeAt(this.#keyOf(slot, leaf, key, value), this.#inside(leaf, key), rest, value);
  }

  #changeKey(slot: Slot, leaf: LeafNode, key: string, value: unknown): void {
    const inner = this.#inside(leaf, key);
    if (this.#wouldLose(slot, leaf, key, removesKeys(value) ? 'removal' : 'object')) return;
    if (!isListed(slot, leaf))
      return this.change(this.#keyOf(slot, leaf, key, value), inner, value, false);
    const plain = isAbsent(value) ? undefined : plainOf(inner, value, this.where, this.report);
    this.writesSecret ||= leaf.secret;
    this.#pairsOf(slot, leaf).set(key, plain);
  }

  /** Refuses a key inside free-form data that is no table. Only an object replaces such a value. */
  #wouldLose(
    { parts, elements }: Slot,
    { type, path }: LeafNode,
    key: string,
    by: 'path' | 'object' | 'removal',
    rest?: string,
  ): boolean {
    const value = parts.find((part) => !isTable(part) && !isNull(part));
    if (type.shape !== 'scalar' || !value) return false;
    if (rest !== undefined && isIndex(key) && elements[Number(key)]) return false;
    const isArray = value.kind === 'array';
    const hasParts = isArray ? isIndex(key) : isText(value) && /^\s*[{[]/.test(value.input);
    if (!hasParts && by !== 'path') return false;
    const cure = isArray ? 'give the whole array' : 'remove it first, or write its keys one by one';
    this.#refuse(path, isArray ? 'an array' : 'no table', cure);
    return true;
  }

  #refuse(path: string, form: string, cure: string): void {
    const message = `${path} is ${form} in ${this.where.file}: ${cure}`;
    this.report.fail({ code: 'conversion', message, path });
  }

  #pairsOf(slot: Slot, leaf: LeafNode): Pairs {
    if (!this.#listed.has(slot))
      this.#listed.set(slot, new Pairs(slot, leaf, this.where, this.report));
    return this.#listed.get(slot)!;
  }

  /** Makes the changes that were gathered key by key. */
  finish(): void {
    for (const [slot, pairs] of this.#listed) {
      const setting = slot.parts.length > 0 ? pairs.setting() : undefined;
      if (setting) this.#assign(slot, setting, true);
    }
  }

  #inside(leaf: LeafNode, key: string): LeafNode {
    // The keys inside a secret are part of it.
    const isMasked = leaf.secret && leaf.path.endsWith(MASK);
    const path = isMasked ? leaf.path : `${leaf.path}.${leaf.secret ? MASK : key}`;
    return { ...elementOf(leaf)!, path };
  }

  #keyOf(slot: Slot, leaf: LeafNode, key: string, value: unknown): Slot {
    if (leaf.type.shape === 'scalar' && isIndex(key) && slot.elements[Number(key)])
      return slot.element(Number(key));
    if (!this.#tabulated.has(slot) && !slot.parts.every(isTable)) {
      if (leaf.type.shape === 'map') this.#tabulate(slot, leaf);
      else if (removesKeys(value)) return new Slot(key, true);
      else slot.clear();
    }
    this.#tabulated.add(slot);
    const member = slot.touch(key);
    if (isDictionary(value) && Object.keys(value).length === 0) member.significant = true;
    return member;
  }

  /** Makes a table of a map that the file gives as `key=value` texts. */
  #tabulate(slot: Slot, leaf: LeafNode): void {
    const reading = new Reading(leaf, leaf.path, this.where, this.report);
    const pieces = unite(slot.parts.filter((part) => !isNull(part))).flatMap((part) =>
      piecesOf(reading, part),
    );
    if (pieces.some(childrenOf) && !slot.parts.some(isTable))
      return this.#refuse(leaf.path, 'given as several tables', 'make one of them first');
    if (pieces.some(({ item }) => item.failure))
      return this.#refuse(leaf.path, 'one text with variables', 'make a table of it first');
    const texts = pieces.flatMap((piece) => (childrenOf(piece) ? [] : textsIn(asPair(piece))));
    const plain = plainOf(partOf(leaf, leaf.type), new Typed(texts), this.where, this.report);
    slot.dropParts((part) => !isTable(part));
    slot.significant = true;
    for (const [key, member] of Object.entries(plain ?? {}))
      this.#set(slot.touch(key), this.#inside(leaf, key), member as Plain);
  }

  /** Without `leaf`, the slot is inside a value whose shape only a schema knows. */
  #set(slot: Slot, leaf: LeafNode | undefined, plain: Plain): void {
    const inner = leaf && elementOf(leaf);
    const isTables = isPlainArray(plain) && plain.length > 0 && plain.every(isPlainTable);
    if (isPlainTable(plain) && leaf && isListed(slot, leaf))
      this.#pairsOf(slot, leaf).setAll(plain);
    else if (isPlainTable(plain)) {
      if (slot.elements.length > 0 || !slot.parts.every(isTable)) slot.clear();
      Object.assign(slot, { setting: undefined, significant: true });
      for (const key of slot.members.keys())
        if (own(plain, key) === undefined) slot.touch(key).clear();
      for (const [key, member] of Object.entries(plain)) this.#set(slot.touch(key), inner, member);
    } else if (isTables && slot.elements.length > 0) {
      const facts = { old: slot.elements.map(factsOfTable), now: plain.map(factsOfPlain) };
      if (!rearrange(slot, facts, leaf?.path ?? slot.name, this.where, this.report)) return;
      for (const [index, element] of plain.entries())
        this.#set(slot.element(index), inner, element);
    } else
      this.#assign(
        slot,
        leaf ? settingFor(leaf, plain, slot, this.where) : textSetting(plain),
        !!leaf,
      );
  }

  #assign(slot: Slot, setting: Setting, isTyped: boolean): void {
    slot.setting = undefined;
    if (isTyped && setting.isIn(slot)) return;
    // Beside the present key, a former one says nothing.
    const formers = new Set(slot.formers.map(({ data }) => data));
    if (formers.size < slot.parts.length) slot.dropParts((part) => formers.has(part));
    const [name] = slot.names;
    const isSwitch = !!name && name.value !== undefined && name !== name.leaf.names[0];
    const inverted = isSwitch ? this.#inverted(slot, setting) : setting;
    if (!inverted || slot.parts.some(childrenOf)) slot.clear();
    slot.setting = inverted ?? setting;
    if (isTyped) slot.setting = keepingReferences(slot.setting, slot.parts);
  }

  /** The setting as a name such as `no-color` must say it, if that name can. */
  #inverted({ parts, names }: Slot, setting: Setting): Setting | undefined {
    if (typeof setting.value !== 'boolean') return undefined;
    const value = [!setting.value, setting.value].find((word) => {
      const [part] = parts as [Data];
      const said = scalarAt({ ...part, item: { ...part.item, bare: false } }, String(word));
      return setting.isIn(Object.assign(new Slot('', false), { parts: [said], names }));
    });
    return value === undefined ? undefined : { ...setting, value };
  }
}
