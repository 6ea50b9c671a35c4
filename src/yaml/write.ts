import type { ConfigDocument } from '../base/document.js';
import { printable } from '../base/text.js';
import { membersOf } from './drafts.js';
import { memberLines, notes, toTexts, USUAL_STYLE } from './layout.js';

export function writeYaml(document: ConfigDocument): string {
  const { schema, comment } = document;
  const parts = [
    schema === undefined ? [] : [`# yaml-language-server: $schema=${printable(schema)}`],
    toTexts(notes(comment, 0)),
    toTexts(memberLines(membersOf(document), 0, USUAL_STYLE)),
  ];
  return parts.flatMap((lines) => (lines.length > 0 ? `${lines.join('\n')}\n` : [])).join('\n');
}
