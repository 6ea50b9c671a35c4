import {
  isBelowScalar,
  givesIndexTable,
  changedCodes,
  givesTwice,
  opensTwice,
  changesIn,
  hasType,
  issuesOf,
  optionAt,
  repeatsCommand,
  says,
  valuesAlong,
  surplus,
} from './causes.js';
import { shown } from './differences.js';
import { isTable } from './samples.js';

const VALUES = ['value', 'commands', 'callbacks', 'old-file'];

const everyChange = ({ kind, before, after }, test) =>
  VALUES.includes(kind) && changesIn(before, after).every(([old, now]) => test(old, now));

const isLookup = ({ kind }) => ['origin', 'count', 'raw'].includes(kind);
const isInside = ({ scenario, path }) => optionAt(scenario, path).inside.length > 0;
const tells = (side, pattern) => issuesOf(side).some(({ message }) => pattern.test(message));

/** Whether the difference is only that codes of these kinds were lost; it gives how many. */
function lostOnly(difference, ...codes) {
  const { lost, gained } = changedCodes(difference) ?? {};
  return gained?.length === 0 && lost.every((code) => codes.includes(code)) && lost.length;
}

/** How many of the released extras were keys below an option that takes a single value. */
const extrasInScalars = ({ scenario, old }) =>
  issuesOf(old).filter(
    ({ code, message }) =>
      code === 'extras' &&
      (/not shown/.test(message) || isBelowScalar(scenario, message.replace(/^unknown \w+ /, ''))),
  ).length;

const originsOf = ({ path, old, now }) =>
  [old, now].map(({ facts }) => facts.get(`origin ${path}`));
const layerOf = (origin) => origin?.replace(/(:\d+)+$/, '');
const timesDisabled = (side) =>
  issuesOf(side).filter(({ message }) => message.includes('is not available')).length;

const MIXED_ARRAY = /\[\s*\[\s*\{|[^}\s],\s*\[*\s*\{|\}[\]\s]*,\s*[^{\s][^=:]*?[,\]]/;

/**
 * Wrong results of the released commit that have been put right. `applies` is given a difference
 * (see differences.js), and must be too narrow to pass a regression.
 */
export const CORRECTIONS = [
  {
    reason: 'A profile under [default] was an unknown key.',
    applies: ({ scenario }) =>
      scenario.app?.config?.profile && says(scenario, /^\W*default\b[^]*\bprofile\W+(dev|prod)\b/),
  },
  {
    reason: 'A key that was captured under [default] kept that word in its name.',
    applies: ({ kind, before, after }) =>
      kind === 'remaining' &&
      before.map((word) => word.replace(/^default\./, '')).join('\n') === after.join('\n'),
  },
  {
    reason: 'A profile could name another, whose keys were then not applied.',
    applies: ({ now }) => tells(now, /a profile cannot choose another/),
  },
  {
    reason: 'A file that fileSource read did not meet config.required.',
    applies: ({ kind, scenario, old, now }) =>
      ['outcome', 'issue-codes'].includes(kind) &&
      scenario.sources?.some(({ file }) => scenario.files?.[file]) &&
      tells(old, /a config file is required/) &&
      (now.error?.issues.length ?? 0) === old.error.issues.length - 1,
  },
  {
    reason: 'objectSource handed t.schema the numbers and booleans of an array as text.',
    applies: (difference) =>
      difference.scenario.sources?.some(({ object }) => object) &&
      hasType(difference.scenario, /schema/) &&
      everyChange(difference, (old, now) => typeof now !== 'string' && old === String(now)),
  },
  {
    reason: 'A table with the keys 0, 1… reached t.schema as an array.',
    applies: (difference) =>
      hasType(difference.scenario, /schema/) &&
      everyChange(
        difference,
        (old, now) =>
          Array.isArray(old) && isTable(now) && Object.keys(old).join() === Object.keys(now).join(),
      ),
  },
  {
    reason: "A written map held its default's keys, and with them the folder of a default path.",
    applies: (difference) =>
      difference.kind === 'new-file' &&
      !difference.path.includes('defaults') &&
      changesIn(difference.before, difference.after).every(
        ([old, now]) => typeof now === 'string' && now.replace('/empty/', '/') === old,
      ),
  },
  {
    reason: 'A retired or not configurable option was reported again for each key inside it.',
    applies: (difference) =>
      lostOnly(difference, 'retired', 'notConfigurable') &&
      difference.before.every((code) => difference.after.includes(code)),
  },
  {
    reason: 'A table for a disabled option was reported again for each table or key in it.',
    applies(difference) {
      const repeats = timesDisabled(difference.old) - timesDisabled(difference.now);
      const lost = lostOnly(difference, 'extras');
      const isStillTold = timesDisabled(difference.now) > 0;
      return (
        isStillTold && lost && lost >= repeats && lost <= repeats + extrasInScalars(difference)
      );
    },
  },
  {
    reason: 'An argument that may be a secret was shown in the origin of its issue.',
    applies: ({ kind, before, after }) =>
      kind === 'issue-places' &&
      before.length === after.length &&
      surplus(after, before).every((place) => place.endsWith(' argv:***')),
  },
  {
    reason: 'A key inside a value that a layer had set was said to come from the default.',
    applies: (difference) =>
      isLookup(difference) &&
      isInside(difference) &&
      ['default:default', undefined].includes(
        difference.old.facts.get(`origin ${difference.path}`),
      ) &&
      !['default:default', undefined].includes(
        difference.now.facts.get(`origin ${difference.path}`),
      ),
  },
  {
    reason: 'raw gave only the last of the texts that one key of a value was made from.',
    applies: (difference) =>
      difference.kind === 'raw' &&
      isInside(difference) &&
      difference.after.length > difference.before.length &&
      surplus(difference.before, difference.after).length === 0,
  },
  {
    reason: "An element inside a map's default had no origin.",
    applies: ({ kind, path, before, after }) =>
      kind === 'origin' &&
      /\.\d+\b/.test(path) &&
      before === undefined &&
      after === 'default:default',
  },
  {
    reason: 'A key that holds a dot was taken for the key that it starts with, or the reverse.',
    applies: (difference) =>
      isLookup(difference) &&
      optionAt(difference.scenario, difference.path).inside.join('.').includes('a.b'),
  },
  {
    reason: 'Every element under a repeated key of a map had the place of the last.',
    applies: (difference) =>
      isLookup(difference) &&
      optionAt(difference.scenario, difference.path)
        .inside.slice(1)
        .some((key) => /^\d+$/.test(key)) &&
      givesTwice(difference.scenario, /./),
  },
  {
    reason: 'Only the first argument for a disabled section list was captured.',
    applies: ({ kind, before, after }) =>
      kind === 'remaining' &&
      surplus(before, after).length === 0 &&
      /^--[\w.-]+\.\d+\./.test(surplus(after, before)[0]),
  },
  {
    reason: 'The keys of a table that was given to a single value were unknown keys as well.',
    applies(difference) {
      const { kind, scenario, before, after } = difference;
      if (kind === 'remaining')
        return (
          surplus(after, before).length === 0 &&
          isBelowScalar(scenario, surplus(before, after)[0] ?? '')
        );
      const lost = lostOnly(difference, 'extras');
      return lost && lost <= extrasInScalars(difference);
    },
  },
  {
    reason: 'An array that mixes tables with other values, given twice, was merged index by index.',
    applies: ({ scenario }) =>
      givesTwice(scenario, MIXED_ARRAY) ||
      (repeatsCommand(scenario) &&
        says(scenario, MIXED_ARRAY) &&
        hasType(scenario, /tuple|list":.*(list|schema)/)),
  },
  {
    reason: 'Several tables for a list of maps were merged into one element.',
    applies: ({ scenario }) => hasType(scenario, /"list":\{"map"/) && opensTwice(scenario),
  },
  {
    reason:
      'An inline table or object of indexes replaced a section list, where dotted keys change it.',
    applies: ({ scenario }) => givesIndexTable(scenario),
  },
  {
    reason: 'What lay in an array of tables inside a value had the place of the last table.',
    applies: (difference) =>
      isLookup(difference) &&
      difference.now.facts.get(`origin ${difference.path}`) &&
      valuesAlong(difference).some((value) => Array.isArray(value) && /\{/.test(shown(value))),
  },
  {
    reason: "A key that only a map's default has took the origin of the table around it.",
    applies: (difference) =>
      isLookup(difference) &&
      valuesAlong(difference).length > 1 &&
      optionAt(difference.scenario, difference.path).option.default &&
      difference.now.facts.get(`origin ${difference.path}`) === 'default:default',
  },
  {
    reason: 'A key that was set as key=value had the origin of a lower layer.',
    applies(difference) {
      if (!isLookup(difference) || !isInside(difference)) return false;
      const [old, now] = originsOf(difference);
      const texts = difference.now.facts.get(`raw ${difference.path}`);
      return old !== now && texts.some((text) => text.includes('='));
    },
  },
  {
    reason: 'An inner key had the origin of a table around it, from any layer.',
    applies(difference) {
      if (!isLookup(difference) || valuesAlong(difference).length < 2) return false;
      const [old, now] = originsOf(difference);
      const isThatOfOwnKey = [...difference.now.facts].some(
        ([key, origin]) => key.startsWith(`origin ${difference.path}.`) && origin === now,
      );
      return now && old !== now && (layerOf(old) !== layerOf(now) || isThatOfOwnKey);
    },
  },
  {
    reason: 'A null in a nested array was reported at the outermost array.',
    applies: ({ kind, scenario, before, after }) =>
      kind === 'issue-places' &&
      says(scenario, /[[,]\s*\[[^\]]*null/) &&
      surplus(after, before).every((place) => place.startsWith('syntax')),
  },
  {
    reason: 'A map in an element that one file gives twice is counted at its other place.',
    applies: ({ kind, before, after, now }) =>
      kind === 'issue-places' &&
      tells(now, /: takes .* values, not/) &&
      surplus(after, before).every((place) => /^count \S+\.\d+\./.test(place)),
  },
  {
    reason: "A positional's words counted as one where they were merged with a file's value.",
    applies({ kind, scenario, path, before, after }) {
      const { option } = optionAt(scenario, path);
      return (
        kind === 'count' &&
        option.kind === 'positional' &&
        (option.merge || option.type?.map) &&
        after > before
      );
    },
  },
  {
    reason: 'A null in an array of objectSource became the text "null".',
    applies: ({ scenario, now }) =>
      scenario.sources?.some(({ object }) => /[[,]null/.test(JSON.stringify(object))) &&
      tells(now, /in <object>.*null/),
  },
  {
    reason: "An empty section list, as npm's INI was written, was refused.",
    applies: (difference) =>
      difference.kind === 'old-file'
        ? difference.before.refused?.includes('conversion') &&
          /^(db|server|net-rule)=$/m.test(difference.text)
        : says(difference.scenario, /(db|server|net-?rule) = $/im) &&
          tells(difference.old, /is a section, not a value/),
  },
  {
    reason: 'Input with two readings gave no warning.',
    applies: (difference) => lostOnly(difference) === 0,
  },
  {
    reason: 'A variable that names a whole section was skipped in silence.',
    applies: (difference) =>
      difference.kind === 'warning-codes' &&
      changedCodes(difference).lost.length === 0 &&
      changedCodes(difference).gained.length <=
        issuesOf(difference.now).filter(({ message }) => /names a whole section/.test(message))
          .length,
  },
  {
    reason: 'An empty JSON object, with no format named, was an unknown key.',
    applies: (difference) =>
      lostOnly(difference, 'extras') === 1 && tells(difference.old, /^unknown key \{\}/),
  },
];
