import type { Dictionary } from '../base/objects.js';
import type { Report } from '../base/report.js';
import { describeCount, plural } from '../base/text.js';
import { subjectOf } from '../convert/complaints.js';
import type { ListNode } from '../tree/nodes.js';
import type { ListClaim, Scope } from './scope.js';
import { atKey } from './strays.js';

/** What one element of a section list is made from. */
export interface ElementSource {
  readonly scopes: Scope[];
  /** Its values in the list's default. */
  readonly preset?: Dictionary;
}

/** Lays the layers of a section list over each other: a list replaces or appends, an index patches. */
export function layElements(
  list: ListNode,
  path: string,
  claims: readonly ListClaim[],
  presets: readonly Dictionary[],
  report: Report,
): ElementSource[] {
  const gives = ({ elements }: ListClaim): boolean => elements !== undefined;
  const first =
    list.settings.merge === 'append' ? claims.findIndex(gives) : claims.findLastIndex(gives);
  const elements: ElementSource[] =
    first < 0 ? presets.map((preset) => ({ scopes: [], preset })) : [];
  for (const claim of claims.slice(Math.max(first, 0))) {
    for (const scope of claim.elements ?? []) elements.push({ scopes: [scope] });
    for (const [index, patch] of [...claim.patches].sort(([a], [b]) => a - b)) {
      if (index <= elements.length) (elements[index] ??= { scopes: [] }).scopes.push(patch);
      else {
        const message = `${subjectOf(patch.start!)}: ${path} has ${plural(elements.length, 'element')}, so the next index is ${elements.length}`;
        report.fail(atKey(patch.start!, 'count', message, path));
      }
    }
  }
  const { min, max } = list.expected;
  const item = claims.at(-1)?.item;
  if (item && (elements.length < min || elements.length > max)) {
    report.fail(
      atKey(
        item,
        'count',
        `${path} takes ${describeCount(min, max, 'element')}, not ${elements.length}`,
        path,
      ),
    );
  }
  return elements;
}
