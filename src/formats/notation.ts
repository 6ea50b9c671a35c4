import { configError, Refusal } from '../base/errors.js';
import { fold } from '../base/text.js';
import type { Notation } from './items.js';
import { isTomlScalar, splitBare } from './scanner/bare.js';
import { Cursor, ScanError } from './scanner/cursor.js';
import { visitScalars } from './scanner/nodes.js';

/** How the nodes that `cursor` finds become items. Only what is in `section` will be read. */
export function notationOf(
  cursor: Cursor,
  takesNull = false,
  section: readonly string[] = [],
): Notation {
  const { text, syntax, maxDepth, maxEntries } = cursor;
  return {
    isNested: syntax.family === 'json',
    split(bare) {
      try {
        return splitBare(new Cursor(bare, syntax, 0, maxEntries));
      } catch (error) {
        if (!(error instanceof ScanError)) throw error;
        throw error.code === 'limit'
          ? configError('limit', error.message)
          : new Refusal(error.message);
      }
    },
    isSubscripted: ({ start, value }) =>
      /[^\s[]\s*\[[^[\]]*\][\s=:]*$/.test(text.slice(start, value?.start).slice(-256)),
    asWord({ input, elements, start, end }) {
      const [only] = input;
      if (input.length !== 1 || typeof only !== 'string' || elements) return undefined;
      const written = text.slice(start, end);
      return written.slice(1, -1).trim() === only && !isTomlScalar(only) ? written : undefined;
    },
    reread(position, visit) {
      const again = new Cursor(text, syntax, maxDepth);
      again.moveTo(position);
      visitScalars(again, visit);
    },
    refuseNull: takesNull
      ? undefined
      : (array, path) => {
          if (section.every((key, depth) => fold(key) === fold(path[depth] ?? '')))
            cursor.fail('this array holds null, which is no value: remove it', array);
        },
  };
}
