import { Refusal } from '../base/errors.js';
import { bytesToText, writeBinaryString } from '../base/escapes.js';
import type { LeafNode } from '../tree/nodes.js';
import { applyChecks, ruleContext } from '../values/elements.js';
import { readNumber, writeNumber } from '../values/numbers.js';
import type { ParseContext, ScalarType, TupleType } from '../values/type.js';
import { isActive } from '../values/validator.js';
import type { Complaints } from './complaints.js';
import { resolvePath, type Surroundings } from './paths.js';
import { sealed } from './presets.js';
import { piecesOf, toMembers } from './pieces.js';
import { type Cell, cell, type Raw } from './raw.js';
import { readWithSchema } from './schema.js';

function addUp(values: readonly unknown[]): unknown {
  if (values.every((value) => typeof value === 'bigint'))
    return values.reduce((sum, value) => sum + value, 0n);
  const numbers = values.map((value) => (typeof value === 'string' ? readNumber(value) : value));
  const isText = typeof values[0] === 'string';
  if (!numbers.every((number) => typeof number === 'number'))
    return isText ? values.join('') : values.at(-1);
  const sum = numbers.reduce((total, number) => total + number, 0);
  return isText ? writeNumber(sum) : sum;
}

/** Takes single texts through transforms, their type and checks. A failure gives `undefined`. */
export class ScalarReader implements ParseContext {
  readonly leaf: LeafNode;
  readonly complaints: Complaints;
  readonly surroundings: Surroundings;
  private current: Cell | undefined;

  constructor(leaf: LeafNode, complaints: Complaints, surroundings: Surroundings) {
    this.leaf = leaf;
    this.complaints = complaints;
    this.surroundings = surroundings;
  }

  resolvePath(text: string): string {
    return resolvePath(text, this.surroundings, this.current?.mention.item.origin);
  }

  warn(message: string, detail: string): void {
    this.complaints.warn(this.current!, message, detail);
  }

  /** `member` is the place in a tuple, for validators that apply to one. */
  read(type: ScalarType, raw: Raw, member?: number): unknown {
    if (type.schema) return this.validate(type, raw, member);
    if (raw.kind !== 'cell') return this.misshapen(type, raw);
    const text = this.transform(type, raw, member);
    return text === undefined ? undefined : this.parse(type, raw, text);
  }

  /** `repeat: 'join'` and `'sum'`: one value out of several. */
  combine(
    type: ScalarType,
    raws: readonly Raw[],
    policy: 'join' | 'sum',
  ): [value: unknown, shown: Raw] {
    const last = raws.at(-1)!;
    const before = this.complaints.count;
    const parts = raws.map((raw) =>
      policy === 'join' && raw.kind === 'cell' ? this.transform(type, raw) : this.read(type, raw),
    );
    if (this.complaints.count > before) return [undefined, last];
    if (policy === 'join') {
      const joined = cell(last.mention, parts.join(this.leaf.settings.delimiter ?? '\n'));
      return [this.parse(type, joined, joined.input as string), joined];
    }
    const sum = addUp(parts);
    const shown =
      raws.length > 1 && typeof sum !== 'object' ? cell(last.mention, String(sum)) : last;
    if (type.accepts(sum)) return [sum, shown];
    return [
      this.complaints.fail('conversion', last, `the sum does not fit the type ${type.name}`),
      shown,
    ];
  }

  check(type: ScalarType | TupleType, value: unknown, raw: Raw, rules = this.leaf.checks): void {
    let culprit = raw;
    const blame = (member: number): void => {
      culprit = toMembers(piecesOf(this, raw), type as TupleType)?.[member] ?? raw;
    };
    try {
      applyChecks(rules, type, value, this.surroundings.cwd, blame);
    } catch (error) {
      this.complaints.refuse('validation', culprit, error, value);
    }
  }

  private misshapen(type: ScalarType, raw: Raw): undefined {
    if (raw.kind === 'row')
      return this.complaints.fail(
        'conversion',
        raw,
        `expected one ${type.name} here, not an array`,
      );
    const cure = raw.kind === 'table' && !raw.declared ? '; quote a key that holds a dot' : '';
    return this.complaints.fail(
      'conversion',
      raw,
      `expected one ${type.name} here, not a table${cure}`,
    );
  }

  private transform(type: ScalarType, given: Cell, member?: number): string | undefined {
    const { input } = given;
    let text: string | undefined;
    try {
      text =
        typeof input === 'string'
          ? input
          : type.family === 'bytes'
            ? writeBinaryString(input)
            : bytesToText(input);
      for (const rule of this.leaf.transforms) {
        const applies =
          rule.element === undefined || member === undefined || rule.element === member;
        if (applies && isActive(rule))
          text = rule.transform(text, ruleContext(type, this.surroundings.cwd));
      }
      return text;
    } catch (error) {
      return this.complaints.refuse(
        text === undefined ? 'conversion' : 'validation',
        given,
        error,
        text,
      );
    }
  }

  private parse(type: ScalarType, given: Cell, text: string): unknown {
    const { item } = given.mention;
    const standsAlone = item.bare && text === 'true' && type.family !== 'boolean';
    this.current = given;
    try {
      const value = type.parse(text, this);
      if (standsAlone && this.leaf.role !== 'flag')
        this.warn('is assumed, as the key stands alone: add a value', '');
      return value;
    } catch (error) {
      if (standsAlone)
        return this.complaints.fail('conversion', given, `needs a value (${type.name})`);
      return this.complaints.refuse(
        type.family === 'choice' ? 'validation' : 'conversion',
        given,
        error,
        text,
      );
    }
  }

  private validate(type: ScalarType, raw: Raw, member?: number): unknown {
    const before = this.complaints.count;
    try {
      const result = readWithSchema(
        type.schema!,
        raw,
        (part) => this.transform(type, part, member) ?? '',
      );
      if ('value' in result) return sealed(result.value);
      if (this.complaints.count > before) return undefined;
      for (const { part, message } of result.failures)
        this.complaints.refuse('validation', part, new Error(message));
      return undefined;
    } catch (error) {
      return this.complaints.refuse(
        'validation',
        raw,
        error instanceof RangeError ? new Refusal('is nested too deeply') : error,
      );
    }
  }
}
