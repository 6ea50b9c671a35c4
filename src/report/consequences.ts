'use late';

import { fold } from '../base/text.js';
import type { Problem, Report } from './report.js';

/** Takes the words of a text that stand where keys do out of `keys`, which are folded. */
function strikeKeys(text: string, keys: Set<string>): void {
  const separator = /["']?[ \t]{0,80}[=:]/y;
  for (const { 0: word, index } of text.matchAll(/[^\s=:.[\]{}"',]+/g)) {
    separator.lastIndex = index + word.length;
    if (separator.test(text)) keys.delete(fold(word));
  }
}

/** An option that a broken file does set is not missing: it was never reached. */
export function dropConsequences(report: Report): void {
  if (!report.errors.some(({ code }) => code === 'required')) return;
  const broken = new Set<string | undefined>();
  for (const { code, origin, layer } of report.errors)
    if (code === 'syntax' && origin) broken.add(layer?.texts.get(origin.name));
  const keyOf = ({ path = '' }: Problem): string => fold(path.slice(path.lastIndexOf('.') + 1));
  const missing = new Set(report.errors.map(keyOf));
  for (const text of broken) strikeKeys(text ?? '', missing);
  report.keepErrors((problem) => problem.code !== 'required' || missing.has(keyOf(problem)));
}
