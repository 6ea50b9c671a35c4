import { DefinitionError, isRefusal, type IssueCode, messageOf } from '../base/errors.js';
import { type ConfigItem, describeOrigin, inputTexts, labelOf } from '../base/item.js';
import type { Problem, Report } from '../base/report.js';
import { clip, printable, quote } from '../base/text.js';
import type { LeafNode } from '../tree/nodes.js';
import type { Raw } from './raw.js';

const SHARED_RUN = 4;

/** How a message names an item. Without a line to stand before the message, it names the source. */
export function subjectOf(item: ConfigItem): string {
  const label = printable(clip(labelOf(item)));
  const { name, line } = item.origin;
  return line !== undefined || name === item.label ? label : `${label} in ${printable(name)}`;
}

/** `--port`, `SERVE_PORT`, or `port (serve.toml:3)`. */
export function placeOf(item: ConfigItem): string {
  const subject = subjectOf(item);
  return item.origin.line === undefined
    ? subject
    : `${subject} (${printable(describeOrigin(item.origin))})`;
}

function textsOf(raw: Raw): string[] {
  if (raw.kind === 'cell') return inputTexts([raw.input]);
  if (raw.kind === 'row') return raw.elements.flatMap(textsOf);
  return [...raw.entries].flatMap(([key, uses]) => [key, ...uses.flatMap(textsOf)]);
}

/** Whether a message written by the program repeats any part of a secret. */
function echoes(message: string, texts: readonly string[]): boolean {
  const said = message.toLowerCase();
  return texts.some((text) => {
    const secret = text.trim().toLowerCase();
    if (secret.length <= SHARED_RUN) return secret !== '' && said.includes(secret);
    for (let at = 0; at + SHARED_RUN <= secret.length; at++) {
      if (said.includes(secret.slice(at, at + SHARED_RUN))) return true;
    }
    return false;
  });
}

function show(raw: Raw): string {
  if (raw.kind !== 'cell')
    return raw.kind === 'row' ? `[${clip(raw.elements.map(show).join(', '))}]` : 'the table';
  const [text = ''] = textsOf(raw);
  return /^[-+]?\.?\d[\w.]{0,40}$/.test(text) ? text : quote(text);
}

/** Words the problems of one option's value, keeping a secret out of them. */
export class Complaints {
  /** How many errors there have been. */
  count = 0;
  private readonly leaf: LeafNode;
  private readonly path: string;
  private readonly report: Report;

  constructor(leaf: LeafNode, path: string, report: Report) {
    this.leaf = leaf;
    this.path = path;
    this.report = report;
  }

  /** `message` follows the option's name, and must not quote the value. */
  fail(code: IssueCode, raw: Raw, message: string): undefined {
    this.count++;
    this.report.errors.push({ code, ...this.about(raw, message) });
    return undefined;
  }

  /** Tells why a type or validator threw. `derived` is what a transform had made of the text. */
  refuse(code: IssueCode, raw: Raw, error: unknown, derived?: unknown): undefined {
    if (error instanceof DefinitionError) throw error;
    const message = printable(messageOf(error));
    if (!this.isSecret(raw)) {
      const told = isRefusal(error)
        ? `${message}${printable(error.hint)}`
        : `is not valid: ${message}`;
      return this.fail(code, raw, `${show(raw)} ${told}`);
    }
    if (isRefusal(error)) return this.fail(code, raw, `the value ${message}`);
    const texts = [
      ...textsOf(raw),
      ...(typeof derived === 'object' ? [] : [String(derived ?? '')]),
    ];
    return this.fail(
      code,
      raw,
      `the value is not valid${echoes(message, texts) ? '' : `: ${message}`}`,
    );
  }

  /** `message` follows the value; `detail` is left out for a secret. */
  warn(raw: Raw, message: string, detail = ''): void {
    const text = this.isSecret(raw) ? `the value ${message}` : `${show(raw)} ${message}${detail}`;
    this.report.warnings.push({ code: 'ambiguous', ...this.about(raw, text) });
  }

  private isSecret(raw: Raw): boolean {
    return this.leaf.secret || !!raw.mention.item.sensitive;
  }

  private about(raw: Raw, message: string): Omit<Problem, 'code'> {
    const { item } = raw.mention;
    const element = raw.kind === 'cell' && raw.index >= 0 ? item.locate?.(raw.index) : undefined;
    return {
      message: `${subjectOf(item)}: ${message}`,
      path: this.path,
      origin: element
        ? { ...item.origin, line: element.line, column: element.column }
        : item.origin,
      length: element?.length ?? item.length,
      masked: this.isSecret(raw),
    };
  }
}
