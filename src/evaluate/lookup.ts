import { DefinitionError } from '../base/errors.js';
import { inputTexts } from '../base/item.js';
import { isDictionary, own } from '../base/objects.js';
import { DEFAULT_ORIGIN, type Origin } from '../base/origin.js';
import type { Assignment } from '../data/binding.js';
import { childrenOf, type Data, elementsOf, placeOf, statedIn } from '../data/data.js';
import { Report } from '../report/report.js';
import type { Container, LeafNode } from '../tree/nodes.js';
import { type Address, addressesOf, divisionsOf } from '../tree/paths.js';
import type { ValueType } from '../values/type.js';
import { type Given, mergeEntries } from './collections.js';
import { usesIn } from './option.js';
import { Reading } from './reading.js';
import { originOf, type Outcome, type Resolved } from './resolved.js';

/** What a path leads to after a parse. */
export interface Found {
  readonly value: unknown;
  readonly origin: Origin | undefined;
  readonly count: number;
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
  private readonly parts = new Map<string, Trace>();

  constructor(
    private readonly reading: Reading,
    private readonly type: ValueType,
    readonly given: Given,
  ) {}

  under(key: string): Trace {
    const { reading, type, given } = this;
    // A schema may make several values out of one text, which is then the origin of each.
    if (type.shape === 'scalar' && given.at(-1)?.every(({ kind }) => kind !== 'table')) return this;
    let part = this.parts.get(key);
    if (part) return part;
    this.keys ??= mergeEntries(reading, given);
    const inner = type.shape === 'scalar' || type.shape === 'tuple' ? type : type.element;
    this.parts.set(key, (part = new Trace(reading, inner, this.keys.get(key) ?? [])));
    return part;
  }
}

const traces = new WeakMap<Outcome, Trace>();

export function traceOf(leaf: LeafNode, outcome: Outcome): Trace {
  let trace = traces.get(outcome);
  if (trace) return trace;
  const reading = new Reading(leaf, leaf.path, { cwd: '', env: {} }, new Report());
  const given = outcome.winners.map((assignments) => usesIn(reading, assignments));
  traces.set(outcome, (trace = new Trace(reading, leaf.type, given)));
  return trace;
}

function insideValue(value: unknown, trace: Trace, keys: string): Found | undefined {
  if (!isDictionary(value)) return undefined;
  for (const [key, rest] of divisionsOf(keys)) {
    const member = own(value, key);
    if (member === undefined) continue;
    const part = trace.under(key);
    if (rest !== undefined) {
      const found = insideValue(member, part, rest);
      if (found) return found;
      continue;
    }
    const uses = part.given.at(-1) ?? [];
    const last = uses.at(-1);
    const origin = last ? placeOf(last).origin : DEFAULT_ORIGIN;
    return { value: member, origin, count: last ? 1 : 0, texts: () => uses.flatMap(textsIn) };
  }
  return undefined;
}

function inOption(leaf: LeafNode, outcome: Outcome, keys: string | undefined): Found {
  const { value, winners } = outcome;
  const option = { leaf, outcome };
  if (keys !== undefined)
    return { ...(insideValue(value, traceOf(leaf, outcome), keys) ?? NOTHING), option };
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

export function foundAt(root: Resolved, { steps, inside }: Address): Found {
  let found: Found = { ...NOTHING, value: root.values, record: root };
  for (const { node, pick } of steps) {
    const { record } = found;
    if (!record) return NOTHING;
    if (node.kind === 'leaf') return inOption(node, record.outcomes[node.slot]!, inside);
    const value = isDictionary(found.value) ? own(found.value, node.key) : undefined;
    if (node.kind === 'section') {
      found = { ...NOTHING, value, record, node };
      continue;
    }
    const list = node.kind === 'list' ? record.lists[node.slot]! : undefined;
    const all = list?.elements ?? record.uses.filter(({ holder }) => holder === node);
    const chosen = all[Number(pick ?? 0)];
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
