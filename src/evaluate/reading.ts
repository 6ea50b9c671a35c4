import { DefinitionError, isRefusal, type IssueCode, messageOf } from '../base/errors.js';
import type { Data } from '../data/data.js';
import type { Surroundings } from '../host/paths.js';
import type { Report, Veil, Wording } from '../report/report.js';
import type { LeafNode } from '../tree/nodes.js';

/** The making of one option's value: which option, where, and what has gone wrong so far. */
export class Reading {
  errors = 0;
  /** Keys that the value replaces, by which a variable's keys are still spelled. */
  declare spellings?: readonly string[];

  constructor(
    readonly leaf: LeafNode,
    readonly path: string,
    readonly surroundings: Surroundings,
    readonly report: Report,
  ) {}

  /** `message` follows the option's name. */
  fail(code: IssueCode, data: Data, message: Wording): undefined {
    this.errors++;
    this.report.fail({ code, ...this.about(data, message) });
    return undefined;
  }

  /** Tells why a type or validator threw. `derived` is what a transform had made of the text. */
  refuse(code: IssueCode, data: Data, error: unknown, derived?: unknown): undefined {
    if (error instanceof DefinitionError) throw error;
    const message = messageOf(error);
    // What a secret may be says too much of what it is.
    const discreet = message.replace(
      /\b(?:one of|(?<=be |not |or |and )also) [^]*/,
      'one of the accepted values',
    );
    const hint = isRefusal(error) ? error.hint : undefined;
    return this.fail(code, data, (veil) => {
      const value = veil.value(data);
      if (hint !== undefined)
        return value === undefined ? `the value ${discreet}` : `${value} ${message}${hint}`;
      const verdict = veil.verdict(value === undefined ? discreet : message, data, derived);
      return `${value ?? 'the value'} is not valid${verdict === undefined ? '' : `: ${verdict}`}`;
    });
  }

  /** `message` follows the value; `detail` is left out for a secret. */
  warn(data: Data, message: string, detail = ''): void {
    const wording = (veil: Veil): string => {
      const value = veil.value(data);
      return value === undefined ? `the value ${message}` : `${value} ${message}${detail}`;
    };
    this.report.warn({ code: 'ambiguous', ...this.about(data, wording) });
  }

  private about(data: Data, wording: Wording): { message: Wording; path: string; data: Data } {
    const message = (veil: Veil): string =>
      `${veil.name(data)}: ${typeof wording === 'string' ? wording : wording(veil)}`;
    return { message, path: this.path, data };
  }
}
