'use late';

import { fold } from '../base/text.js';
import type { Report } from './report.js';

/** The words of a text that stand where keys do, folded. */
function keysIn(text: string, keys: Set<string>): void {
  const separator = /["']?[ \t]{0,80}[=:]/y;
  for (const { 0: word, index } of text.matchAll(/[^\s=:.[\]{}"',]+/g)) {
    separator.lastIndex = index + word.length;
    if (separator.test(text)) keys.add(fold(word));
  }
}

/** An option that a broken file does set is not missing: it was never reached. */
export function dropConsequences(report: Report): void {
  if (!report.errors.some(({ code }) => code === 'required')) return;
  const broken = new Set<string | undefined>();
  for (const { code, origin, layer } of report.errors)
    if (code === 'syntax' && origin) broken.add(layer?.texts.get(origin.name));
  const keys = new Set<string>();
  for (const text of broken) keysIn(text ?? '', keys);
  report.keepErrors(
    ({ code, path = '' }) => code !== 'required' || !keys.has(fold(path.split('.').at(-1)!)),
  );
}
