// Compares the working tree's build with the released commit's. Every difference must be in the
// table of corrections. SEED picks the generated scenarios, RUNS says how many, and SHOW how many
// differences of each kind are printed.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as current from 'optlayer';
import { CORRECTIONS } from './corrections.js';
import { compare, shown } from './differences.js';
import { loadReleased, RELEASED } from './released.js';
import { generated, recorded } from './scenarios.js';
import { shrink } from './shrink.js';

const SEED = process.env.SEED ?? '1';
const RUNS = Number(process.env.RUNS ?? 1500);
const SHOW = Number(process.env.SHOW ?? 3);
if (![RUNS, SHOW].every((number) => Number.isInteger(number) && number > 0))
  throw new Error('RUNS and SHOW must be whole numbers above 0.');

const builds = [await loadReleased(), current];
const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'optlayer-compare-')));
process.on('exit', () => rmSync(cwd, { recursive: true, force: true }));

const outcomes = new Map();
const corrected = new Map();
const unexplained = new Map();

const tally = (counts, key) => counts.set(key, (counts.get(key) ?? 0) + 1);
const correctionOf = (difference) => CORRECTIONS.find(({ applies }) => applies(difference));

function groupOf({ kind, before, after, old, now }) {
  const codes = ({ facts }) => [...new Set(facts.get('issue-codes') ?? [facts.get('outcome')])];
  if (kind === 'outcome') return `outcome: ${codes(old)[0]} became ${codes(now)[0]}`;
  if (!kind.endsWith('-codes')) return kind;
  const countIn = (all, code) => all.filter((one) => one === code).length;
  const code = [...before, ...after].find((one) => countIn(before, one) !== countIn(after, one));
  return `${kind}: ${countIn(before, code) > countIn(after, code) ? 'fewer' : 'more'} ${code}`;
}

async function note(name, difference) {
  const group = groupOf(difference);
  const entry = unexplained.get(group) ?? { count: 0, examples: [] };
  unexplained.set(group, entry);
  if (entry.count++ >= SHOW) return;
  const smallest = await shrink(difference, async (scenario) => {
    const { differences } = await compare(builds, scenario, cwd, group.endsWith('-file'));
    return differences.find((one) => groupOf(one) === group && !correctionOf(one));
  });
  entry.examples.push({ name, ...smallest });
}

async function check(name, scenario) {
  const { outcome, differences } = await compare(builds, scenario, cwd);
  tally(outcomes, outcome);
  const corrections = differences.map(correctionOf);
  for (const correction of new Set(corrections))
    if (correction) tally(corrected, correction.reason);
  const others = differences.filter((_, index) => !corrections[index]);
  for (const difference of new Map(others.map((one) => [groupOf(one), one])).values())
    await note(name, difference);
}

function print({ name, scenario, kind, path, text, before, after, old, now }) {
  const side = (data, { error, settings }) => {
    const issues = error
      ? (error.issues ?? [error])
      : kind.startsWith('warning')
        ? settings.warnings
        : [];
    const result = kind === 'outcome' && settings ? [settings.values, settings.commands] : data;
    return [shown(result), ...issues.map(({ message }) => message.split('\n')[0])].join(' | ');
  };
  console.log(`\n  ${name}: ${kind} ${path}\n    ${JSON.stringify(scenario)}`);
  if (text) console.log(`    written   ${shown(text)}`);
  console.log(`    released  ${side(before, old)}\n    now       ${side(after, now)}`);
}

for (const [name, scenario] of recorded()) await check(name, scenario);
for (let run = 0; run < RUNS; run++) await check(`run ${run}`, generated(`${SEED}/${run}`));

for (const [group, { count, examples }] of [...unexplained].sort()) {
  console.log(`\n${group} (${count})`);
  examples.forEach(print);
}
const summary = [...outcomes].map(([outcome, count]) => `${count} ${outcome}`).join(', ');
console.log(`\nSeed ${SEED}. Outcomes of ${RELEASED}: ${summary}.`);
for (const [reason, count] of corrected) console.log(`${String(count).padStart(6)}  ${reason}`);
const total = [...unexplained.values()].reduce((sum, { count }) => sum + count, 0);
console.log(`${total} unexplained differences.`);
process.exitCode = total > 0 ? 1 : 0;
