import type { Format } from '../../base/format.js';
import type { ScannedFormat } from '../formats.js';
import { editNpm } from './npm.js';
import { editScanned } from './scanned.js';

export type Editor = NonNullable<Format['edit']>;

/** The formats of the main entry point carry no `edit`, so that no start loads one. */
export function editorOf(format: Format): Editor | undefined {
  if (format.edit) return format.edit.bind(format);
  if ('isNpm' in format) return editNpm;
  return 'syntax' in format
    ? (...given) => editScanned(format as ScannedFormat, ...given)
    : undefined;
}
