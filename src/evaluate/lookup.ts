'use late';

import { DefinitionError } from '../base/errors.js';
import { inputTexts } from '../base/item.js';
import { isArray, isDictionary, own } from '../base/objects.js';
import { DEFAULT_ORIGIN, type Origin } from '../base/origin.js';
import type { Assignment } from '../data/binding.js';
import { childrenOf, type Data, elementsOf, lastIn, statedIn } from '../data/data.js';
import { Report } from '../report/report.js';
import { isIndex } from '../tree/file-keys.js';
import type { Container, LeafNode } from '../tree/nodes.js';
import { type Address, addressesOf, divisionsOf } from '../tree/paths.js';
import type { ValueType } from '../values/type.js';
import { type Given, mergeEntries } from './entries.js';
import { jsonLayers } from './json.js';
import { baseUnder, usesIn } from './option.js';
import { piecesOf, toElements, toMembers } from './pieces.js';
import { Reading } from './reading.js';
import { originOf, type Outcome, type Resolved, winningData } from './resolved.js';

/** What a path leads to after a parse. */
export interface Found {
  readonly value: unknown;
  readonly origin: Origin | undefined;
  readonly count: number;
  /** What gave it, if a layer did. */
  readonly data?: Data | undefined;
  /** It is inside its option's value. */
  readonly isPart?: boolean;
  /** For a part of an option's value, what each layer gave for it. */
  readonly given?: Given;
  /** The texts that the value was made from. */
  readonly texts: () => string[];
  /** The option that it is, or is inside. */
  readonly option?: { readonly leaf: LeafNode; readonly outcome: Outcome };
  /** The record that it is, or is a section or list of. */
  readonly record?: Resolved;
  /** What it is in that record. */
  readonly node?: Container;
}

const NOTHING: Found = { value: undefined, origin: undefined, count: 0, texts: () => [] };

export function textsIn(data: Data): string[] {
  if (data.kind === 'scalar') return inputTexts([data.input ?? 'null']);
  if (data.kind === 'array')
    return data.inputs ? inputTexts(data.inputs) : elementsOf(data).flatMap(textsIn);
  return data.members.flatMap(textsIn);
}

function textsOf({ data, name }: Assignment): string[] {
  return data.item.bare ? data.item.inputs.map(() => name.value ?? 'true') : textsIn(data);
}

/** A value, or a part of it under some keys, with what the layers gave for it. */
export class Trace {
  private keys: Map<string, Given> | undefined;
  private elements: Data[] | undefined;
  private readonly parts = new Map<string, Trace>();

  constructor(
    private readonly reading: Reading,
    private readonly type: ValueType,
    readonly given: Given,
    private readonly base?: unknown,
  ) {}

  /** One key of a table, or one index of an array. */
  under(key: string): Trace {
    let part = this.parts.get(key);
    if (!part) this.parts.set(key, (part = this.partAt(key)));
    return part;
  }

  private partAt(key: string): Trace {
    const { reading, type } = this;
    const json = type.shape === 'scalar' && type.isJson && jsonLayers(reading, this.given);
    const given = json ? json.all : this.given;
    const uses = given.at(-1) ?? [];
    if (type.shape === 'map' || (type.shape === 'scalar' && uses.at(-1)?.kind === 'table')) {
      const base = isDictionary(this.base) ? this.base : undefined;
      this.keys ??= mergeEntries(reading, json ? json.tables : given, base);
      const inner = type.shape === 'map' ? type.element : type;
      return new Trace(reading, inner, this.keys.get(key) ?? [], own(base, key));
    }
    const pieces = (use: Data): Data[] => piecesOf(reading, use);
    if (type.shape === 'scalar')
      this.elements ??= uses.flatMap((use) => (use.kind === 'array' ? elementsOf(use) : []));
    else if (type.shape === 'tuple')
      this.elements ??= toMembers(uses.slice(-1).flatMap(pieces), type);
    else this.elements ??= uses.flatMap((use) => toElements(pieces(use), type.element));
    const element = this.elements?.[Number(key)];
    // A schema or a custom type may make several values out of one text, the origin of each.
    if (!element) return this;
    const inner =
      type.shape === 'tuple'
        ? type.members[Number(key)]!
        : type.shape === 'scalar'
          ? type
          : type.element;
    return new Trace(reading, inner, [[element]]);
  }
}

const traces = new WeakMap<Outcome, Trace>();

export function traceOf(leaf: LeafNode, outcome: Outcome): Trace {
  let trace = traces.get(outcome);
  if (trace) return trace;
  const reading = new Reading(leaf, leaf.path, { cwd: '', env: {} }, new Report());
  const given = outcome.winners.map((assignments) => usesIn(reading, assignments));
  const base = baseUnder(reading, outcome.stack, outcome.base);
  traces.set(outcome, (trace = new Trace(reading, leaf.type, given, base)));
  return trace;
}

/** The texts of the items that gave some data, each item once. */
function textsBehind(uses: readonly Data[]): string[] {
  const items = new Set(uses.flatMap((use) => statedIn(use)).map(({ item }) => item));
  return [...items].flatMap(({ inputs }) => inputTexts(inputs));
}

function insideValue(
  value: unknown,
  trace: Trace,
  keys: string,
  isOutermost = true,
): Found | undefined {
  if (!isDictionary(value) && !isArray(value)) return undefined;
  for (const [key, rest] of divisionsOf(keys)) {
    const member = isArray(value)
      ? isIndex(key)
        ? value[Number(key)]
        : undefined
      : own(value, key);
    if (member === undefined) continue;
    const part = trace.under(key);
    if (rest !== undefined) {
      const found = insideValue(member, part, rest, false);
      if (found) return found;
      continue;
    }
    const uses = part.given.at(-1) ?? [];
    const last = uses.at(-1);
    // A key of the option itself stands where it was last set, as an option does.
    const origin = last ? (isOutermost ? lastIn(last) : last).item.origin : DEFAULT_ORIGIN;
    return {
      value: member,
      origin,
      data: last,
      given: part.given,
      count: last ? 1 : 0,
      texts: () => textsBehind(uses),
    };
  }
  return undefined;
}

function inOption(leaf: LeafNode, outcome: Outcome, keys: string | undefined): Found {
  const { value, winners } = outcome;
  const option = { leaf, outcome };
  if (keys !== undefined)
    return {
      ...(insideValue(value, traceOf(leaf, outcome), keys) ?? NOTHING),
      option,
      isPart: true,
    };
  const assignments = winners.flat();
  const countIn = ({ data }: Assignment): number => {
    const { item, layer } = data;
    if (childrenOf(data)) return statedIn(data).filter((part) => !childrenOf(part)).length;
    const isWords = leaf.role === 'positional' && leaf.type.shape !== 'tuple';
    return isWords && layer.conventions.divided ? item.inputs.length : (item.uses ?? 1);
  };
  return {
    value,
    origin: originOf(leaf, outcome),
    data: winningData(leaf, outcome),
    count: Math.max(
      assignments.reduce((sum, assignment) => sum + countIn(assignment), 0),
      winners.length,
    ),
    texts: () => assignments.flatMap(textsOf),
    option,
  };
}

function ofRecord(record: Resolved): Found {
  const table = record.triggers[0]?.table ?? record.bindings[0]?.tables[0];
  const origin = table?.item.origin ?? DEFAULT_ORIGIN;
  return { ...NOTHING, value: record.values, origin, count: 1, record, node: record.holder };
}

const named = new WeakMap<readonly Resolved[], Map<unknown, Resolved>>();

function recordsByName(records: readonly Resolved[]): Map<unknown, Resolved> {
  if (!named.has(records)) named.set(records, new Map(records.map((one) => [one.index, one])));
  return named.get(records)!;
}

export function foundAt(root: Resolved, { steps, inside }: Address): Found {
  let found: Found = { ...NOTHING, value: root.values, record: root };
  for (const { node, pick } of steps) {
    const { record } = found;
    if (!record || record.absent?.has(node)) return NOTHING;
    if (node.kind === 'leaf') return inOption(node, record.outcomes[node.slot]!, inside);
    const value = isDictionary(found.value) ? own(found.value, node.key) : undefined;
    if (node.kind === 'section') {
      found = { ...NOTHING, value, record, node };
      continue;
    }
    const list = node.kind === 'list' ? record.lists[node.slot]! : undefined;
    const all = list?.elements ?? record.uses.filter(({ holder }) => holder === node);
    const isKeyed = node.kind === 'list' && node.isKeyed;
    const chosen = isKeyed ? recordsByName(all).get(pick) : all[Number(pick ?? 0)];
    if (list && pick === undefined) {
      const origin = list.data?.item.origin ?? DEFAULT_ORIGIN;
      found = { ...NOTHING, value, origin, count: list.data ? all.length : 0, record, node };
    } else if (!chosen) found = NOTHING;
    else if (pick !== undefined) found = ofRecord(chosen);
    else
      found = {
        ...ofRecord(chosen),
        count: all.reduce((sum, use) => sum + use.triggers.length, 0),
      };
  }
  return found;
}

/** What a path of keys leads to: of its readings, the first that has a value. */
export function lookUp(root: Resolved, path: string, loosely = false): Found | undefined {
  let first: Found | undefined;
  for (const address of addressesOf(root.holder, path, loosely)) {
    const found = foundAt(root, address);
    if (found.value !== undefined || (found.option && address.inside === undefined)) return found;
    first ??= found;
  }
  return first;
}

export function findPath(root: Resolved, path: string): Found {
  const found = lookUp(root, path);
  if (!found) throw new DefinitionError(`there is no setting ${path}`);
  return found;
}
