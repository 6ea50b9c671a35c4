import type { EditContext, Splice } from '../../base/change.js';
import type { ScannedFormat } from '../formats.js';
import { type ArrayNode, readArray, type TableNode, type ValueNode } from '../scanner/nodes.js';
import { Brackets } from './brackets.js';
import { type Habits, habitsOf } from './habits.js';
import { Outline } from './outline.js';
import { Pen } from './pen.js';

/** A text that the scanner reads, while one batch of changes is made in it. */
export class Sheet {
  readonly outline: Outline;
  readonly habits: Habits;
  readonly pen: Pen;
  readonly splices: Splice[] = [];
  readonly #brackets = new Map<ValueNode, Brackets>();

  constructor(
    readonly text: string,
    readonly format: ScannedFormat,
    readonly context: EditContext,
  ) {
    this.outline = new Outline(text, format, context);
    this.habits = habitsOf(this.outline, format);
    this.pen = new Pen(text, format.syntax, this.habits, context.canEncode);
  }

  /** The scanner keeps the elements of a plain array on request only. */
  elementsOf(array: ArrayNode): readonly ValueNode[] {
    return array.elements ?? readArray(this.outline.cursorAt(array.start), true).elements!;
  }

  bracketsOf(node: TableNode | ArrayNode, elements?: readonly ValueNode[]): Brackets {
    let brackets = this.#brackets.get(node);
    if (brackets) return brackets;
    const { space } = this.pen;
    const cursor = this.outline.cursorAt(node.start);
    if (node.kind === 'table') {
      const layout = { step: this.habits.step, padding: space, space };
      brackets = new Brackets(cursor, node, node.entries, ',', layout);
    } else {
      const delimiter = String.fromCharCode(this.format.syntax.delimiter).trim();
      const layout = { step: undefined, padding: '', space };
      brackets = new Brackets(cursor, node, elements ?? node.elements!, delimiter, layout);
    }
    this.#brackets.set(node, brackets);
    return brackets;
  }

  /** Puts `text` in place of a value. */
  overwrite({ start, end }: ValueNode, text: string): void {
    // A comment that touches the old value would become part of an unquoted new one.
    const touches =
      !this.pen.isJson && this.outline.cursorAt(end).isComment(this.text.charCodeAt(end));
    const isTight =
      start === end && this.habits.separator.endsWith(' ') && this.text[start - 1] !== ' ';
    const lead = isTight && text !== '' ? ' ' : '';
    const leavesBlank = text === '' && this.text[start - 1] === ' ' && this.text[end] === '\n';
    this.splices.push({
      start: start - Number(leavesBlank),
      end,
      text: lead + text + (touches ? ' ' : ''),
    });
  }

  finish(): Splice[] {
    return [...this.splices, ...[...this.#brackets.values()].flatMap((one) => one.splices())];
  }
}
