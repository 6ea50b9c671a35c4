import type { ConfigChange, EditContext, Splice } from '../../base/change.js';
import type { ScannedFormat } from '../formats.js';
import type { Entry } from '../scanner/nodes.js';
import { Adder } from './adding.js';
import { refuseContinued, refuseYaml } from './foreign.js';
import { removeLines, withoutGaps } from './lines.js';
import type { WrittenItem } from './outline.js';
import { replaceValue } from './replacing.js';
import { Sheet } from './sheet.js';

/** Edits TOML, INI, JSON or a dialect. */
export function editScanned(
  format: ScannedFormat,
  text: string,
  changes: readonly ConfigChange[],
  context: EditContext,
): Splice[] {
  const sheet = new Sheet(text, format, context);
  const { places, all, homes } = sheet.outline;
  refuseYaml(sheet);
  const placesOf = (items: readonly number[]): WrittenItem[] =>
    items.flatMap((index) => places[index] ?? []);
  const removed = new Set(
    changes.flatMap((change) => (change.kind === 'remove' ? placesOf(change.items) : [])),
  );
  // An array of tables is one entry, which stays as long as one of its elements does.
  const staying = new Set(all.map((place) => (removed.has(place) ? undefined : place.entry)));
  const doomed = new Set<Entry>();
  const headers: Splice[] = [];
  for (const { entry, opens } of removed) {
    if (opens?.kind === 'body')
      headers.push(removeLines(text, opens.header!.start, opens.header!.end));
    else if (!staying.has(entry)) doomed.add(entry!);
    else if (opens && entry!.value?.kind === 'array')
      sheet.bracketsOf(entry!.value).removed.add(opens);
  }

  const changed = new Set(doomed);
  const adder = new Adder(sheet, doomed);
  for (const change of changes) {
    if (change.kind !== 'replace') continue;
    const entries = placesOf(change.items).map(({ entry }) => entry!);
    for (const entry of entries) changed.add(entry);
    for (const entry of replaceValue(sheet, entries, change)) doomed.add(entry);
  }
  refuseContinued(sheet, changed);
  for (const change of changes) {
    if (change.kind === 'add') adder.add(change);
    else if (change.kind === 'append') adder.append(change);
  }

  const lines: Splice[] = [];
  for (const entry of doomed) {
    const home = homes.get(entry)!;
    if (home.kind === 'body') lines.push(removeLines(text, entry.start, entry.end));
    else sheet.bracketsOf(home).removed.add(entry);
  }
  const cuts = withoutGaps(text, headers, lines);
  const isEmptied = cuts.reduce((sum, { start, end }) => sum + end - start, 0) === text.length;
  return [...sheet.finish(), ...cuts, ...adder.finish(isEmptied)];
}
