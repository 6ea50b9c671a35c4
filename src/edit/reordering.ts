import type { Splice } from '../base/change.js';
import { append } from '../base/objects.js';
import { placeOf } from '../data/data.js';
import { endOfLine } from '../formats/editing/lines.js';
import { editableText } from '../formats/editing/splices.js';
import { isPlainArray } from '../values/plain.js';
import { DataSpans, scalarsIn, type Span, TRAILING } from './data-spans.js';
import type { Slot } from './slot.js';

/** An element that ends its line, and the comment there with the white space before it. */
interface Line extends Span {
  readonly element: unknown;
  readonly comment: string;
}

interface Edition {
  readonly text: string;
  readonly statement: { readonly root: Slot };
}

function linesOf(places: DataSpans, { parts }: Slot): Line[] {
  const ending = /[ \t]*,?[ \t]*(?:\n|[#;]|\/[/*])/y;
  const scalars = parts.flatMap(scalarsIn);
  const numbers = scalars.map((scalar) => placeOf(scalar).origin.line);
  return scalars.flatMap((scalar, index) => {
    const span = places.spanOf(scalar);
    ending.lastIndex = span?.end ?? 0;
    // A comment behind several elements is about none of them.
    if (!span || numbers[index - 1] === numbers[index] || !ending.test(places.text)) return [];
    const comment = TRAILING.exec(places.restOfLine(span.end))?.[1] ?? '';
    const end = endOfLine(places.text, span.end);
    const element = scalar.kind === 'scalar' && scalar.input;
    return { element, comment, start: end - comment.length, end };
  });
}

function splicesOf(old: readonly Line[], now: readonly Line[]): Splice[] {
  const comments = new Map<unknown, string[]>();
  for (const { element, comment } of old) append(comments, element, comment);
  const isThere = new Set(now.map(({ element }) => element));
  const claimed = new Set(old.flatMap((line) => (isThere.has(line.element) ? line.comment : [])));
  return now.flatMap(({ element, comment, start, end }) => {
    const own = comments.get(element) ?? [];
    // Of equal elements, nobody can tell which has moved.
    if (own.length > 1) return [];
    const text = own.pop() ?? (claimed.has(comment) && !comments.has(element) ? '' : comment);
    return text === comment ? [] : { start, end, text };
  });
}

/** The splices of `edited` that give each element of a changed list the comment that it had beside it. */
export function elementComments(old: Edition, edited: Edition): Splice[] {
  let places: DataSpans[] | undefined;
  const visit = (meant: Slot, found: Slot | undefined): Splice[] => {
    if (!found) return [];
    if (meant.setting) {
      if (!isPlainArray(meant.setting.value) || meant.parts.length === 0) return [];
      places ??= [old, edited].map(({ text }) => new DataSpans(editableText(text)));
      return splicesOf(linesOf(places[0]!, meant), linesOf(places[1]!, found));
    }
    return [
      ...[...meant.members].map(([key, slot]) => [slot, found.members.get(key)] as const),
      ...meant.elements.map((slot, index) => [slot, found.elements[index]] as const),
    ].flatMap(([slot, now]) => (slot.isTouched ? visit(slot, now) : []));
  };
  return visit(old.statement.root, edited.statement.root);
}
