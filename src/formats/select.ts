'use late';

import type { Warning } from '../base/errors.js';
import { CLOSE, type ConfigItem, isMarker, OPEN } from '../base/item.js';
import { fold, plural, quote } from '../base/text.js';
import type { Dialect } from './dialect.js';

export function sectionPath({ section, parentSeparator = '.' }: Dialect): string[] {
  return section ? section.split(parentSeparator) : [];
}

/**
 * Applies a dialect's `section`, `index` and `maxLayers`. `moved` is told of each item that
 * loses the section from its parents.
 */
export function selectItems(
  items: ConfigItem[],
  dialect: Dialect,
  name: string,
  warn: (warning: Warning) => void,
  moved?: (from: ConfigItem, to: ConfigItem) => void,
): ConfigItem[] {
  const { index, maxLayers = Infinity } = dialect;
  const wanted = sectionPath(dialect).map(fold);

  const selected: ConfigItem[] = [];
  let headers = 0;
  let found = false;
  for (const item of items) {
    const { parents } = item;
    if (!wanted.every((part, at) => at < parents.length && fold(parents[at]!) === part)) continue;
    const isOwnMarker = parents.length === wanted.length && isMarker(item);
    if (isOwnMarker && item.name === OPEN) headers++;
    if (index !== undefined && Math.max(headers - 1, 0) !== index) continue;
    found = true;
    if (parents.length > maxLayers && !isOwnMarker) {
      if (isMarker(item) && (item.name === CLOSE || !item.element)) continue;
      const key = (isMarker(item) ? parents : [...parents, item.name]).join('.');
      const message = `${quote(key)} is skipped: it is nested deeper than ${plural(maxLayers, 'section')}`;
      warn({ code: 'limit', message, origin: item.origin });
      continue;
    }
    const inside = wanted.length === 0 ? item : { ...item, parents: parents.slice(wanted.length) };
    moved?.(item, inside);
    if (!isOwnMarker || moved) selected.push(inside);
  }
  if (!found && wanted.length > 0) {
    const which = index === undefined ? '' : ` with index ${index} (it has ${headers})`;
    warn({
      code: 'file',
      message: `${name} has no section [${dialect.section}]${which}, so nothing is read from it`,
    });
  }
  return selected;
}
