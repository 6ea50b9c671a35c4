import { append, type Dictionary, own, put } from '../base/objects.js';
import { describeCount } from '../base/text.js';
import type { Repeat } from '../definition/option.js';
import { isFlag } from '../tree/query.js';
import {
  type CollectionType,
  isOpenEnded,
  type ScalarType,
  type TupleType,
  type ValueType,
  widthOfType,
} from '../values/type.js';
import { placeOf } from './complaints.js';
import { piecesOf, toElements, toMembers } from './pieces.js';
import { adopt, finishCollection } from './presets.js';
import { cell, type Raw } from './raw.js';
import { ScalarReader } from './scalars.js';

/** The uses of an option in each layer that counts, lowest first. */
export type Stack = readonly (readonly Raw[])[];

const splitAtCommas = (text: string): string[] => (text === '' ? [] : text.split(','));

/** Gives raw values the shape of an option's type. */
export class ValueReader extends ScalarReader {
  /** `base` is the default that a map's keys are laid over. */
  value(type: ValueType, stack: Stack, base?: unknown): unknown {
    if (type.shape === 'map') return this.map(type, stack, base as Dictionary | undefined);
    if (type.shape === 'scalar') return this.scalar(type, stack.at(-1)!);
    if (type.shape === 'tuple') return this.tuple(type, stack.at(-1)!);
    const appends = type === this.leaf.type && this.leaf.settings.merge === 'append';
    return this.sequence(type, appends ? stack : stack.slice(-1));
  }

  private policy(use: Raw): Repeat {
    const { leaf } = this;
    if (leaf.settings.repeat) return leaf.settings.repeat;
    return leaf.role === 'count'
      ? 'sum'
      : isFlag(leaf) && use.mention.layer.kind === 'argv'
        ? 'last'
        : 'error';
  }

  /** The one of several values that `repeat` keeps. */
  private pick(given: readonly Raw[]): Raw | undefined {
    const [first, second] = given as [Raw, Raw | undefined];
    if (!second) return first;
    const policy = this.policy(first);
    if (policy !== 'error') return policy === 'first' || policy === 'all' ? first : given.at(-1);
    const { item } = first.mention;
    if (
      item === second.mention.item &&
      item.origin.source !== 'argv' &&
      first.kind === 'cell' &&
      first.index >= 0
    ) {
      return this.complaints.fail('count', second, `takes one value, not ${given.length}`);
    }
    const earlier =
      item.origin.line === undefined && item.label === second.mention.item.label
        ? ''
        : `, after ${placeOf(item)}`;
    return this.complaints.fail('count', second, `is given more than once${earlier}: keep one`);
  }

  private scalar(type: ScalarType, uses: readonly Raw[]): unknown {
    const first = uses[0]!;
    const given =
      type.schema || (uses.length === 1 && first.kind === 'cell')
        ? uses
        : uses.flatMap((use) => {
            if (use.kind !== 'row') return use;
            const { text } = use.mention.item;
            return text === undefined ? use.elements : cell(use.mention, text);
          });
    if (given.length === 0)
      return this.complaints.fail('count', first, 'takes one value, not an empty array');
    const policy = this.policy(first);
    if (given.length > 1 && (policy === 'join' || policy === 'sum'))
      return this.combined(type, given, policy);
    const chosen = this.pick(given);
    return chosen && this.element(type, chosen);
  }

  private combined(type: ScalarType, given: readonly Raw[], policy: 'join' | 'sum'): unknown {
    const [value, shown] = this.combine(type, given, policy);
    if (value !== undefined) this.check(type, value, shown);
    return value;
  }

  private tuple(type: TupleType, uses: readonly Raw[]): unknown {
    const before = this.complaints.count;
    // Several in a row are for `repeat` to choose from, but only the command line can mean that.
    const given = uses.flatMap((use) =>
      use.mention.layer.kind === 'argv' && !isOpenEnded(type)
        ? toElements(piecesOf(this, use), type)
        : use,
    );
    const chosen =
      this.complaints.count === before ? this.pick(given.length > 0 ? given : uses) : undefined;
    return chosen && this.element(type, chosen);
  }

  /** One element of a list or value of a map: where checks apply. */
  private element(type: ValueType, raw: Raw): unknown {
    const before = this.complaints.count;
    const value = this.part(type, raw, undefined);
    const checked =
      (type.shape === 'scalar' || type.shape === 'tuple') && this.leaf.checks.length > 0;
    if (checked && this.complaints.count === before) this.check(type, value, raw);
    return value;
  }

  /** Inside a tuple, `member` is the place in it, and checks wait for the whole. */
  private part(type: ValueType, raw: Raw, member: number | undefined): unknown {
    if (type.shape === 'scalar') return this.read(type, raw, member);
    const inner = (of: ValueType, element: Raw): unknown =>
      member === undefined ? this.element(of, element) : this.part(of, element, member);
    if (type.shape === 'map') {
      if (member === undefined) return this.map(type, [[raw]], undefined);
      const entries = [...this.entriesOf([raw])].map(
        ([key, uses]) => [key, this.pick(uses)] as const,
      );
      return Object.freeze(
        Object.fromEntries(entries.map(([key, use]) => [key, use && inner(type.element, use)])),
      );
    }
    const before = this.complaints.count;
    const pieces = piecesOf(this, raw);
    if (type.shape !== 'tuple') {
      return finishCollection(
        type,
        toElements(pieces, type.element).map((element) => inner(type.element, element)),
      );
    }
    const shares = toMembers(pieces, type);
    if (shares)
      return Object.freeze(
        shares.map((share, index) => this.part(type.members[index]!, share, member ?? index)),
      );
    if (this.complaints.count > before) return undefined;
    const wanted = describeCount(
      widthOfType(type),
      isOpenEnded(type) ? Infinity : widthOfType(type),
      'value',
    );
    return this.complaints.fail('count', raw, `takes ${wanted} ${type.name}, not ${pieces.length}`);
  }

  /** The elements that one layer gives a list, after `repeat`. */
  private elementsOf(type: CollectionType, uses: readonly Raw[]): Raw[] {
    const elements: Raw[] = [];
    for (const use of uses)
      for (const element of toElements(piecesOf(this, use), type.element)) elements.push(element);
    if (type !== this.leaf.type) return elements;
    const { repeat } = this.leaf.settings;
    const { max } = this.leaf.expected;
    if (repeat === 'first') return elements.slice(0, max);
    if (repeat !== 'last' && repeat !== 'reverse') return elements;
    const kept = elements.slice(Math.max(0, elements.length - max));
    return repeat === 'reverse' ? kept.reverse() : kept;
  }

  private sequence(type: CollectionType, stack: Stack): unknown {
    const { element } = type;
    const { repeat } = this.leaf.settings;
    const before = this.complaints.count;
    const values: unknown[] = [];
    let given = 0;
    for (const uses of stack) {
      const elements = this.elementsOf(type, uses);
      given += elements.length;
      if (
        (repeat === 'join' || repeat === 'sum') &&
        element.shape === 'scalar' &&
        elements.length > 0
      ) {
        values.push(this.combined(element, elements, repeat));
      } else for (const raw of elements) values.push(this.element(element, raw));
    }
    const collection = finishCollection(type, values);
    const size = collection instanceof Set ? collection.size : given;
    if (this.complaints.count === before) this.checkCount(type, size, stack);
    return collection;
  }

  private checkCount(type: CollectionType, size: number, stack: Stack): void {
    const { leaf } = this;
    const { repeat } = leaf.settings;
    const { min } = leaf.expected;
    const max =
      repeat === 'all' || repeat === 'join' || repeat === 'sum' ? Infinity : leaf.expected.max;
    if (type !== leaf.type || (size >= min && size <= max)) return;
    this.complaints.fail(
      'count',
      stack.at(-1)!.at(-1)!,
      `takes ${describeCount(min, max, 'value')}, not ${size}`,
    );
  }

  /** One layer's keys for a map, from tables and from `key=value` texts. */
  private entriesOf(uses: readonly Raw[]): Map<string, Raw[]> {
    const entries = new Map<string, Raw[]>();
    for (const piece of uses.flatMap((use) => (use.kind === 'table' ? use : piecesOf(this, use)))) {
      const text = piece.kind === 'cell' && typeof piece.input === 'string' ? piece.input : '';
      const equals = text.indexOf('=');
      if (piece.kind === 'table') {
        for (const [key, values] of piece.entries)
          for (const value of values) append(entries, key, value);
      } else if (piece.kind === 'cell' && equals > 0) {
        append(
          entries,
          text.slice(0, equals),
          cell(piece.mention, text.slice(equals + 1), piece.index, splitAtCommas),
        );
      } else this.complaints.fail('conversion', piece, 'expected key=value, or a table of keys');
    }
    return entries;
  }

  private map(type: CollectionType, stack: Stack, base: Dictionary | undefined): unknown {
    const before = this.complaints.count;
    const stacks = new Map<string, Raw[][]>();
    for (const uses of stack)
      for (const [key, values] of this.entriesOf(uses)) append(stacks, key, values);
    const result: Dictionary = {
      ...(adopt(type, base, this.surroundings) as Dictionary | undefined),
    };
    for (const [key, layers] of stacks)
      put(result, key, this.value(type.element, layers, own(base, key)));
    if (this.complaints.count === before) this.checkCount(type, Object.keys(result).length, stack);
    return Object.freeze(result);
  }
}
