import type { IssueCode } from '../../base/errors.js';

/** `${NAME}`, `${NAME:-fallback}` or `${NAME:?message}`. */
export interface Reference {
  readonly name: string;
  readonly operator: ':-' | ':?' | undefined;
  /** The fallback or the message. */
  readonly rest: readonly Part[];
  readonly written: string;
}

/** Text, with its `$${` still doubled, or a reference. */
export type Part = string | Reference;

/** Why a text cannot be expanded, worded to follow the name of its key. */
export class ExpansionError extends Error {
  readonly code: IssueCode;

  constructor(code: IssueCode, message: string) {
    super(message);
    this.code = code;
  }
}

const MALFORMED =
  'has a ${ that starts no ${NAME}, ${NAME:-fallback} or ${NAME:?message}: for the text itself, write $${';

export function escapeReferences(text: string): string {
  return text.replaceAll('${', () => '$${');
}

export function unescapeReferences(text: string): string {
  return text.replaceAll('$${', () => '${');
}

export function tooDeep(maxDepth: number): ExpansionError {
  return new ExpansionError('limit', `its variables are nested more than ${maxDepth} levels deep`);
}

export function parseReferences(text: string, maxDepth: number): Part[] {
  const mark = /\$?\$\{|[{}]/g;
  const head = /([A-Za-z_]\w*)(?:\}|(:[-?]))/y;
  const readParts = (from: number, depth: number): Part[] => {
    if (depth > maxDepth) throw tooDeep(maxDepth);
    const parts: Part[] = [];
    let start = from;
    // The brace that closes a `{` or an escaped `$${` does not end the fallback around it.
    let open = 0;
    mark.lastIndex = from;
    for (let found = mark.exec(text); found; found = mark.exec(text)) {
      if (found[0] === '$${' || found[0] === '{') open++;
      else if (found[0] === '${') {
        parts.push(text.slice(start, found.index), readReference(found.index, depth));
        start = mark.lastIndex;
      } else if (depth > 0 && open-- === 0) return [...parts, text.slice(start, found.index)];
    }
    if (depth > 0) throw new ExpansionError('syntax', MALFORMED);
    return [...parts, text.slice(start)];
  };
  const readReference = (start: number, depth: number): Reference => {
    head.lastIndex = start + 2;
    const [, name, operator] = head.exec(text) ?? [];
    if (name === undefined) throw new ExpansionError('syntax', MALFORMED);
    mark.lastIndex = head.lastIndex;
    const rest = operator ? readParts(head.lastIndex, depth + 1) : [];
    const written = text.slice(start, mark.lastIndex);
    return { name, operator: operator as Reference['operator'], rest, written };
  };
  return readParts(0, 0);
}
