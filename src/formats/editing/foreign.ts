import { configError } from '../../base/errors.js';
import type { Entry } from '../scanner/nodes.js';
import type { Sheet } from './sheet.js';

// What the scanner takes for keys may be another format's syntax, which an edit would damage.

/** Whether the program that owns an INI file may read `next` as more of the value of `entry`. */
export function isContinuation({ text, habits }: Sheet, entry: Entry, next: Entry): boolean {
  if (!entry.value || !(habits.isIni || !next.value)) return false;
  const value = text.slice(entry.value.start, entry.end);
  if (next.column <= entry.column) return /\s\\$/.test(value) && next.line === entry.line + 1;
  return (
    value === '' || value.endsWith('\\') || !next.value || !/^[\w.-]+$/.test(next.key.join(''))
  );
}

export function refuseContinued(sheet: Sheet, changed: ReadonlySet<Entry>): void {
  const { name } = sheet.context;
  for (const { entries } of sheet.outline.bodies) {
    for (const [index, entry] of entries.entries()) {
      const next = entries[index + 1];
      if (!next || !changed.has(entry) || changed.has(next) || !isContinuation(sheet, entry, next))
        continue;
      throw configError(
        'syntax',
        "this value goes on in the next line: use the file's own format, such as configparser() or systemd() from optlayer/dialects",
        { source: 'file', name, line: entry.line, column: entry.column },
      );
    }
  }
}

export function refuseYaml({ outline, format, context: { name } }: Sheet): void {
  const entries = [...outline.homes.keys()];
  if (format.syntax.family !== 'toml' || format.dialect.valueSeparator) return;
  const pairs = entries.filter(({ key }) => /^[\w.-]+:(?:\s|$)|^---$/.test(key.join('.'))).length;
  const isYaml = /\.ya?ml$/i.test(name)
    ? pairs > 0 || entries.length === 0
    : pairs > entries.length / 2;
  if (!isYaml) return;
  throw configError(
    'file',
    `cannot edit ${name} as TOML: if it is YAML, add yaml() from optlayer/yaml to config.formats`,
  );
}
