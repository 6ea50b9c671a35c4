// Damages valid files and holds the readers, writers and editors to the oracles.
// Usage: npm run fuzz -- [SECONDS] [SEED]. One seed gives the same runs in the same order.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomFrom } from '../compare/random.js';
import { mutate, wordFrom } from './mutate.js';
import { ORACLES } from './oracles.js';
import { KINDS } from './seeds.js';

const [seconds = 60, seed = Date.now()] = process.argv.slice(2);
const SHOWN_OF_A_KIND = 3;
const folder = mkdtempSync(join(tmpdir(), 'optlayer-fuzz-'));

function changeFrom(random) {
  const word = () => wordFrom(random);
  const [path, value] = random.pick([
    [['name'], word()],
    [['port'], random.between(0, 999)],
    [['tags'], random.times(1, 3, word)],
    [['db', 'host'], word()],
    [['labels', random.pick(['team', 'new', `k${word()}`])], word()],
  ]);
  return [path, random.chance(0.25) ? undefined : value];
}

async function failureOf(oracle, trial) {
  try {
    await oracle(trial);
    return undefined;
  } catch (error) {
    return error;
  }
}

/** Drops ever smaller pieces of the text while the oracle still fails. */
async function shrink(oracle, trial) {
  let characters = [...trial.text];
  for (let size = 32; size >= 1; size >>= 1) {
    for (let at = 0; at < characters.length;) {
      const shorter = characters.toSpliced(at, size);
      if (await failureOf(oracle, { ...trial, text: shorter.join('') })) characters = shorter;
      else at += size;
    }
  }
  return { ...trial, text: characters.join('') };
}

const applied = Object.fromEntries(Object.keys(ORACLES).map((name) => [name, 0]));
const finds = new Map();

async function judge(name, trial) {
  const oracle = ORACLES[name];
  try {
    if (await oracle(trial)) applied[name]++;
  } catch (error) {
    const title = `${name} of ${trial.name}`;
    finds.set(title, (finds.get(title) ?? 0) + 1);
    if (finds.get(title) > SHOWN_OF_A_KIND) return;
    const small = await shrink(oracle, trial);
    const { message } = (await failureOf(oracle, small)) ?? error;
    const change = name === 'editing' ? JSON.stringify(trial.change) : '';
    console.log(`${title}: ${JSON.stringify(small.text)} ${change}`);
    console.log(`  ${JSON.stringify(message.slice(0, 300))}`);
  }
}

let runs = 0;
try {
  for (; performance.now() < seconds * 1000; runs++) {
    const random = randomFrom(`${seed} ${runs}`);
    const kind = random.pick(random.chance(0.5) ? KINDS : KINDS.filter(({ peer }) => peer));
    const text = mutate(random.pick(kind.seeds), random);
    const trial = { ...kind, text, file: join(folder, 'file'), change: changeFrom(random) };
    for (const name of Object.keys(ORACLES)) await judge(name, trial);
  }
} finally {
  rmSync(folder, { recursive: true });
}
const { user, system } = process.cpuUsage();
console.log(
  `Seed ${seed}: ${runs} runs in ${seconds} s (${Math.round((user + system) / 1e6)} s of CPU)`,
);
console.log('Checked:', applied);
console.log('Finds:', Object.fromEntries(finds));
if (finds.size > 0) process.exitCode = 1;
