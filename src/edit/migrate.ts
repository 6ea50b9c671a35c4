import type { Splice } from '../base/change.js';
import { configError } from '../base/errors.js';
import type { Plain } from '../base/document.js';
import { inputTexts } from '../base/item.js';
import {
  childrenOf,
  type Data,
  elementsOf,
  isNull,
  isText,
  isUnquoted,
  keysOf,
} from '../data/data.js';
import { buildData } from '../data/build.js';
import { byKey, unite } from '../data/unite.js';
import { textsIn } from '../evaluate/lookup.js';
import { applySplices, editableText } from '../formats/editing/splices.js';
import { type Speller, spellerOf } from '../formats/editing/style.js';
import { readBytes } from '../host/files.js';
import type { Destination } from '../output/writable.js';
import type { LeafNode, Tree } from '../tree/nodes.js';
import { filePathOf, writtenKeyOf } from '../tree/query.js';
import { plainNull } from '../values/null.js';
import { sameValue } from '../values/plain.js';
import { open, read, readBack, splicesFor, type Target, type Version } from './apply.js';
import { Carrier } from './carrier.js';
import { encode } from './encode.js';
import { elementOf } from './options.js';
import { replaceFile } from './replace-file.js';
import { Slot } from './slot.js';
import { targetOf } from './update.js';
import { takesNull, valueIn } from './new-value.js';

/** A former key of a file, and the key that it has now. */
export interface Move {
  readonly from: string;
  readonly to: string;
  readonly line: number | undefined;
  /** The file has a newer key too, so this one is only removed. */
  readonly isSkipped: boolean;
}

/** A value as it is written, for a format to write again. */
function asWritten(data: Data, leaf: LeafNode | undefined): Plain {
  const inner = leaf && elementOf(leaf);
  if (data.kind === 'array') return elementsOf(data).map((element) => asWritten(element, inner));
  if (data.kind === 'table')
    return Object.fromEntries(
      [...byKey(data)].map(([key, parts]) => [key, allAsWritten(parts, inner)]),
    );
  if (!isText(data)) return data.input ?? plainNull();
  const { input, split } = data;
  if (!isUnquoted(data) && !data.item.bare) return input;
  if (split && leaf && leaf.type.shape !== 'scalar') return inputTexts(split(input));
  if (input === 'true' || input === 'false') return input === 'true';
  return String(Number(input)) === input ? Number(input) : input;
}

function allAsWritten(parts: readonly Data[], leaf: LeafNode | undefined): Plain {
  const uses = unite(parts).map((use) => asWritten(use, leaf));
  return uses.length === 1 ? uses[0]! : uses.flat();
}

/** Moves the former keys of one version of a file. */
class Migration {
  readonly moves: Move[] = [];
  readonly #carrier: Carrier;
  readonly #renames: Splice[] = [];
  /** What each moved option must still mean. */
  readonly #proofs = new Map<Slot, (found: Slot) => boolean>();
  readonly #left = new Map<Data, Slot>();
  readonly #removed: Data[] = [];
  readonly #speller: Speller;

  constructor(
    private readonly target: Target,
    private readonly old: Version,
    private readonly where: Destination,
  ) {
    const { root, layer } = old.statement;
    this.#carrier = new Carrier(editableText(old.text), layer.items);
    this.#speller = spellerOf(layer.items);
    this.#visit(root);
  }

  /** The file with every key in its place, or `undefined` if that cannot be proved to mean the same. */
  async result(): Promise<Version | undefined> {
    const { target, old } = this;
    const carrier = this.#carrier;
    const splices = [...(await splicesFor(target, old)), ...this.#renames, ...carrier.removals];
    const text = applySplices(old.text, splices);
    // What led the file may have left only the gap below it.
    const moved = read(
      target,
      /^\ufeff?[\r\n]/.test(old.text) ? text : text.replace(/(?<=^\ufeff?)[\r\n]+/, ''),
      old.encoding,
    );
    const [meant, found] = [old.statement.root, moved.statement.root];
    const loaded = (withValues: boolean): string =>
      applySplices(moved.text, carrier.putBack(editableText(moved.text), meant, found, withValues));
    for (const [slot, isIn] of this.#proofs) slot.setting = { value: '', isIn };
    for (const withValues of [true, false]) {
      const version = readBack(target, old, loaded(withValues));
      if (!version) continue;
      const hasLost = carrier.rescue(version.text, buildData(old.statement.layer), this.#removed);
      return hasLost ? readBack(target, old, loaded(withValues)) : version;
    }
    return undefined;
  }

  #visit(slot: Slot): void {
    for (const inner of [...slot.members.values(), ...slot.elements]) {
      if (inner.formers.length > 0) this.#move(inner, slot);
      else this.#visit(inner);
      slot.isTouched ||= inner.isTouched;
    }
    // Outer tables come first, and go only if the inner ones do.
    for (const shell of slot.shells.toReversed()) {
      const heirs = childrenOf(shell)!.map((member) => this.#left.get(member));
      if (heirs.includes(undefined)) continue;
      this.#left.set(shell, heirs[0]!);
      slot.dropped.push(shell);
      slot.isTouched = true;
      if (shell.kind === 'table' && shell.declared) this.#carrier.take(heirs[0]!, [shell], false);
    }
  }

  #move(slot: Slot, around: Slot): void {
    const { leaf } = slot.formers[0]!.name;
    // Such a null sets nothing, so it does not beat a former key.
    if (!takesNull(leaf)) slot.dropParts(isNull);
    const { formers, parts } = slot;
    const newest = leaf.formers.find((path) => formers.some(({ former }) => former === path));
    const winners =
      formers.length < parts.length ? [] : formers.filter(({ former }) => former === newest);
    const moving = new Set(winners.map(({ data }) => data));
    const losers = new Set(formers.map(({ data }) => data).filter((data) => !moving.has(data)));
    for (const { data } of formers) {
      const [from, to] = [keysOf(data).join('.'), filePathOf(leaf)];
      this.moves.push({ from, to, line: data.item.origin.line, isSkipped: losers.has(data) });
    }
    slot.isTouched = true;
    slot.dropParts((part) => losers.has(part));
    for (const data of losers) this.#left.set(data, slot);
    this.#removed.push(...losers);
    this.#proofs.set(slot, this.#proofOf(leaf, slot));
    if (moving.size === 0 || this.#rename(slot, around, leaf)) return;
    slot.clear();
    [slot.name, slot.verbatim] = [writtenKeyOf(leaf), false];
    this.#rewrite(slot, [...moving], leaf);
    for (const data of moving) this.#left.set(data, slot);
  }

  #proofOf(leaf: LeafNode, { parts, names }: Slot): (found: Slot) => boolean {
    const meaningOf = (slot: Slot): unknown =>
      valueIn(leaf, slot, this.where) ??
      slot.parts.map((part) => [textsIn(part), !part.item.failure]);
    const meaning = meaningOf(Object.assign(new Slot('', false), { parts, names }));
    return (found) => found.formers.length === 0 && sameValue(meaningOf(found), meaning);
  }

  /** A key that stays in its table is renamed where it stands. */
  #rename({ parts }: Slot, around: Slot, leaf: LeafNode): boolean {
    const { outer, root } = this.old.statement;
    const name = this.#speller.key({ name: writtenKeyOf(leaf) });
    const spans = parts.map((part) => {
      const table = outer.get(part);
      const stays = table ? around.parts.includes(table) : around === root;
      return stays && !childrenOf(part) && /^[\w-]+$/.test(name)
        ? this.#carrier.keyOf(part)
        : undefined;
    });
    if (spans.includes(undefined)) return false;
    for (const span of spans) this.#renames.push({ ...span!, text: name });
    return true;
  }

  #rewrite(slot: Slot, parts: readonly Data[], leaf: LeafNode | undefined): void {
    const [table, ...others] = unite(parts);
    this.#carrier.take(slot, parts, true);
    if (table?.kind !== 'table' || others.length > 0 || table.members.length === 0) {
      slot.setting = { value: allAsWritten(parts, leaf), isIn: () => true };
      return;
    }
    for (const [key, members] of byKey(table))
      this.#rewrite(slot.touch(key), members, leaf && elementOf(leaf));
  }
}

/** Moves every former key of a file to its place. With `check`, it only tells which there are. */
export async function migrate(tree: Tree, given: string, check: boolean): Promise<Move[]> {
  const target = targetOf(tree, given);
  const { name, file, cwd } = target;
  const plan = (bytes: Uint8Array | undefined): Migration => {
    if (!bytes) throw configError('file', `cannot read ${name}: there is no such file`);
    return new Migration(target, open(target, bytes), { cwd, env: process.env, file: name });
  };
  let { moves } = plan(readBytes(file, name, tree.limits.bytes));
  if (check || moves.length === 0) return moves;
  await replaceFile(file, name, tree.limits.bytes, async (bytes) => {
    const migration = plan(bytes);
    ({ moves } = migration);
    const version = await migration.result();
    if (version) return { bytes: encode(version.text, version.encoding), holdsSecret: false };
    throw configError(
      'file',
      `cannot move the keys of ${name} so that it means the same: move them by hand`,
    );
  });
  return moves;
}
