import { type ConfigItem, isMarker, labelOf } from '../base/item.js';
import type { Layer } from '../base/source.js';

export const PROFILE_SECTION = 'profile';

/** The profile that an item is part of; `''` for the header `[profile]` itself. */
function profileOf(item: ConfigItem): string | undefined {
  const { parents } = item;
  if (parents[0]?.toLowerCase() !== PROFILE_SECTION) return undefined;
  return parents[1] ?? (isMarker(item) ? '' : undefined);
}

export function profileNames(layers: readonly Layer[]): string[] {
  const names = layers.flatMap(({ kind, items }) =>
    kind === 'config' ? items.flatMap((item) => profileOf(item) || []) : [],
  );
  return [...new Set(names)];
}

/** Takes the profiles out of each file, and lays the `chosen` one just above its file. */
export function applyProfile(layers: readonly Layer[], chosen: string | undefined): Layer[] {
  return layers.flatMap((layer) => {
    if (layer.kind !== 'config') return layer;
    const base = layer.items.filter((item) => profileOf(item) === undefined);
    const own = layer.items.filter((item) => !!chosen && profileOf(item) === chosen);
    const laid = own.map((item) => ({
      ...item,
      parents: item.parents.slice(2),
      label: labelOf(item),
    }));
    return [
      { ...layer, items: base },
      { ...layer, items: laid },
    ];
  });
}
