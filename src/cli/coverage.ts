import type { Binding } from '../data/binding.js';
import type { Holder } from '../tree/nodes.js';

/**
 * What a layer speaks of: each option that it sets, and each list whose elements in lower layers it
 * changes. Its values alone do not show the members of a variant that another layer chooses.
 */
export function coverageOf(binding: Binding, holder: Holder, prefix = ''): string[] {
  const lists = holder.lists.flatMap((list) => {
    const { elements, patches = [] } = binding.lists?.[list.slot] ?? {};
    const at = prefix + list.path;
    const reachesBelow = !list.isKeyed && (!elements || list.settings.merge === 'append');
    return [
      ...(reachesBelow ? [...patches].map(([index]) => `${at} changes ${index}`) : []),
      ...[...(elements?.entries() ?? []), ...patches].flatMap(([pick, record]) =>
        coverageOf(record, list, `${at}.${pick} `),
      ),
    ];
  });
  return [
    ...binding.options.flatMap((said) => (said ? prefix + said[0]!.name.leaf.path : [])),
    ...lists,
    ...(binding.triggers ?? []).flatMap(({ own, command }) =>
      own ? coverageOf(own, command) : [],
    ),
    ...[...(binding.shared ?? [])].flatMap(([command, shared]) => coverageOf(shared, command)),
  ];
}
