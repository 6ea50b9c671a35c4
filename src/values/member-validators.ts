'use late';

import {
  current,
  type Filters,
  findMember,
  type Lazy,
  listMembers,
  type Member,
  notAMember,
  type Spellings,
} from './members.js';
import { readNumber } from './numbers.js';
import { type Rule, transformRule, type Validator } from './validator.js';

type Mapping = Readonly<Record<string, Member>> | ReadonlyMap<Member, Member>;

/** As a transform, gives the listed spelling. */
export function isMember(values: Lazy<Iterable<Member>>, filters?: Filters): Validator {
  const names = (): string[] => Array.from(current(values), String);
  const transform = (text: string): string => {
    const listed = names();
    const found =
      listed[findMember(listed, text, filters)] ??
      [...current(values)].find((value) => value === readNumber(text));
    if (found === undefined) throw notAMember(listed, text);
    return String(found);
  };
  return transformRule('isMember', 'one of a list', transform, {
    pure: typeof values !== 'function',
    describe: () => `one of ${listMembers(names())}`,
    facts: { choices: names, spellings: () => [{ words: [...current(values)], filters }] },
  });
}

function mappingRule(
  name: string,
  map: Lazy<Mapping>,
  filters: Filters | undefined,
  checked: boolean,
): Validator {
  const pairs = (): [Member, Member][] => {
    const mapping = current(map);
    return mapping instanceof Map
      ? [...(mapping as ReadonlyMap<Member, Member>)]
      : Object.entries(mapping);
  };
  const names = (): string[] => pairs().map(([key]) => String(key));
  const transform = (text: string): string => {
    const all = pairs();
    const found = all[findMember(names(), text, filters)];
    if (found) return String(found[1]);
    if (checked && !all.some(([, output]) => String(output) === text))
      throw notAMember(names(), text);
    return text;
  };
  const mappings = (): string[] => pairs().map((pair) => pair.join(' = '));
  const describe: Rule['describe'] = (_, showMappings) =>
    `${checked ? 'one of' : 'also'} ${listMembers(showMappings ? mappings() : names())}`;
  const spellings = (): Spellings[] => [
    { words: names(), filters },
    { words: checked ? pairs().map(([, output]) => String(output)) : [] },
  ];
  return transformRule(name, 'a name from a map', transform, {
    pure: typeof map !== 'function',
    describe,
    facts: checked ? { choices: names, mappings, spellings } : { spellings },
  });
}

/** Maps keys to values, and lets other text through. */
export function transformer(map: Lazy<Mapping>, filters?: Filters): Validator {
  return mappingRule('transformer', map, filters, false);
}

/** Maps keys to values, and lets only the map's own values through besides. */
export function checkedTransformer(map: Lazy<Mapping>, filters?: Filters): Validator {
  return mappingRule('checkedTransformer', map, filters, true);
}
