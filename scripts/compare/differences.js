import { inspect } from 'node:util';
import { FORMATS, layOut, observe } from './observe.js';

const WHOLE = { depth: null, maxArrayLength: null, maxStringLength: null, breakLength: Infinity };

/** Text that is equal only for equal data. The order of keys counts, as a program can see it. */
export const shown = (data) => inspect(data, { ...WHOLE, compact: true });

function changed(key, before, after, more) {
  if (shown(before) === shown(after)) return [];
  const [kind, ...words] = key.split(' ');
  return [{ kind, path: words.join(' '), before, after, ...more }];
}

function differingFacts(old, now) {
  const keys = new Set([...old.facts.keys(), ...now.facts.keys()]);
  const all = [...keys].flatMap((key) => changed(key, old.facts.get(key), now.facts.get(key)));
  // What follows from another outcome, other issues or other values is no difference of its own.
  for (const causes of [['outcome'], ['issue-codes'], ['value', 'commands'], ['warning-codes']]) {
    const found = all.filter(({ kind }) => causes.includes(kind));
    if (found.length > 0) return found;
  }
  return all;
}

/** What the old build wrote must still open, and what read back must still read back. */
function differingFiles(old, now) {
  const { values, commands } = old.settings;
  const isWhole = (reading) => shown(reading) === shown({ values, commands });
  return FORMATS.flatMap((format) =>
    [false, true].flatMap((defaults) => {
      const label = `${format}${defaults ? ' with defaults' : ''}`;
      const text = old.write(format, defaults);
      const before = old.read(text, format);
      const after = now.read(text, format);
      const opened = changed(`old-file ${label}`, before, after, { text, isWhole: isWhole(after) });
      const newText = now.write(format, defaults);
      if (opened.length > 0 || newText === text || !isWhole(before)) return opened;
      return changed(`new-file ${label}`, before, now.read(newText, format), { text: newText });
    }),
  );
}

/**
 * How two builds differ on a scenario, each as `{ kind, path, before, after, old, now, scenario }`.
 * `old` and `now` are all that was observed.
 */
export async function compare([released, current], scenario, cwd, withFiles = true) {
  layOut(cwd, scenario.files);
  const old = await observe(released, scenario, cwd);
  const now = await observe(current, scenario, cwd);
  const differences = differingFacts(old, now);
  const agree = differences.every(({ kind }) => !['outcome', 'value', 'commands'].includes(kind));
  if (withFiles && old.settings && agree) differences.push(...differingFiles(old, now));
  return {
    outcome: old.facts.get('outcome'),
    differences: differences.map((difference) => ({ ...difference, old, now, scenario })),
  };
}
