'use late';

import { closest, didYouMean } from '../base/suggest.js';
import { printable } from '../base/text.js';
import type { Binder, BoundLayer } from '../bind/bind.js';
import type { Binding } from '../data/binding.js';
import { isText } from '../data/data.js';
import type { Surroundings } from '../host/paths.js';
import { stackOf } from '../merge/options.js';
import { atKey, type Problem, Report, type Veil } from '../report/report.js';
import { defaultOf } from '../tree/query.js';
import { listMembers } from '../values/members.js';
import { evaluateOption } from './option.js';
import { Reading } from './reading.js';

export function profileNames(layers: readonly BoundLayer[]): string[] {
  return [...new Set(layers.flatMap(({ profiles }) => [...profiles.keys()]))].filter(Boolean);
}

/** The profile that the layers ask for, and the problem if no layer has it. */
export function chooseProfile(
  { tree }: Binder,
  layers: readonly BoundLayer[],
  surroundings: Surroundings,
): { name: string; problem?: Problem } {
  const leaf = tree.profileOption!;
  const stack = stackOf(
    layers.map(({ binding }) => binding),
    leaf,
  );
  // What is wrong with the value is told when it is evaluated with the rest.
  const reading = new Reading(leaf, leaf.path, surroundings, new Report());
  const { value, winners } = evaluateOption(reading, stack, defaultOf(leaf));
  const name = value === undefined ? '' : String(value);
  const known = profileNames(layers);
  const data = winners.at(-1)?.at(-1)?.data;
  if (!data || name === '' || value === leaf.settings.default || known.includes(name))
    return { name };
  const message = (veil: Veil): string => {
    const shown = veil.value(data);
    const listed =
      known.length === 0
        ? 'no config file has a [profile.NAME] section'
        : `the known ones are ${printable(listMembers(known))}`;
    const advice = didYouMean(shown && closest(name, known.map(printable)));
    return `${veil.name(data)}: there is no profile ${shown ?? 'of that name'}; ${listed}${advice}`;
  };
  return { name, problem: { code: 'validation', message, path: leaf.path, data } };
}

/** The layers' bindings, with each one's profile of this name just above it. */
export function withProfile(
  binder: Binder,
  layers: readonly BoundLayer[],
  name: string,
): Binding[] {
  const leaf = binder.tree.profileOption!;
  return layers.flatMap((layer) => {
    const tables = name === '' ? undefined : layer.profiles.get(name);
    if (!tables) return layer.binding;
    const profile = binder.profile(layer, tables);
    for (const { data } of profile.options[leaf.slot] ?? []) {
      if (isText(data) && data.input === name) continue;
      const message = (veil: Veil): string =>
        `${veil.name(data)} is skipped, as a profile cannot choose another: remove it`;
      binder.report.warn(atKey(data, 'ambiguous', message, leaf.path));
      profile.options[leaf.slot] = undefined;
    }
    return [layer.binding, profile];
  });
}
