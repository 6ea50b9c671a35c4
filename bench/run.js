// Runs the stacks side by side, interleaved, and prints medians and ratios.
// Arguments choose parts: cold, speed, scaling, memory.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { RELEASED, releasedFolder } from '../scripts/compare/released.js';
import { ENV, FILE } from './job.js';
import { TEXTS } from './workloads.js';

const here = import.meta.dirname;
const cwd = mkdtempSync(join(tmpdir(), 'optlayer-bench-'));
const released = join(cwd, 'released');
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const heading = (...cells) => (console.log(), row(...cells), row(...cells.map(() => '---')));
const ratio = (a, b) => `${(a / b).toFixed(2)}×`;
const megabytes = (bytes) => (bytes / 2 ** 20).toFixed(0);

/** The released commit runs the same scripts, from a folder where it is the package. */
function node(script, library, ...args) {
  const [folder, name] = library === RELEASED ? [released, 'optlayer'] : [here, library];
  return JSON.parse(
    execFileSync(process.execPath, [join(folder, script), name, ...args.map(String)], {
      cwd,
      env: { ...process.env, ...ENV },
    }),
  );
}

/** Takes turns, so that a busy moment of the machine hits every contender alike. */
function interleave(contenders, rounds, run) {
  const results = contenders.map(() => []);
  for (let round = 0; round < rounds; round++)
    contenders.forEach((contender, index) => results[index].push(run(contender)));
  return results;
}

function compare(contenders, rounds) {
  const medians = (runs) =>
    Object.fromEntries(
      Object.keys(runs[0]).map((key) => [key, median(runs.map((run) => run[key]))]),
    );
  return interleave(contenders, rounds, (args) => node('measure.js', ...args)).map(medians);
}

/** A copy, so that optlayer is found and loaded as its peers are. */
function install(from, project) {
  const target = join(project, 'node_modules/optlayer');
  rmSync(target, { recursive: true, force: true });
  for (const part of ['package.json', 'dist'])
    cpSync(join(from, part), join(target, part), { recursive: true });
}

// The released commit takes many minutes for these.
const ENDLESS_WHEN_RELEASED = ['longWord'];

const PARTS = {
  cold() {
    const stacks = [
      'optlayer',
      RELEASED,
      'cac',
      'parseArgs',
      'commander',
      'convict',
      'yargs',
      'c12',
    ];
    const times = interleave(stacks, 41, (stack) => node('cold.js', stack)).map(median);
    heading('Cold start', 'ms', 'optlayer takes');
    stacks.forEach((stack, index) =>
      row(stack, times[index].toFixed(1), ratio(times[0], times[index])),
    );
  },
  speed() {
    heading('Job', 'optlayer, ms', 'Peer', 'Peer, ms', 'optlayer takes', `Against ${RELEASED}`);
    for (const [title, workload, peer, size] of [
      ['1,000 warm starts', 'warm', 'commander', 1000],
      ['100,000 flat keys', 'flat', 'smol-toml', 100_000],
      ['100,000 keys in sections', 'sectioned', 'smol-toml', 100_000],
      ['100,000 arguments, as options', 'arguments', 'commander', 100_000],
      ['100,000 arguments, as words', 'words', 'commander', 100_000],
      ['100,000 words for a command', 'commandWords', 'commander', 100_000],
    ]) {
      const [own, other, before] = compare(
        ['optlayer', peer, RELEASED].map((library) => [library, workload, size, 7]),
        5,
      );
      row(
        title,
        own.ms.toFixed(1),
        peer,
        other.ms.toFixed(1),
        ratio(own.ms, other.ms),
        ratio(own.ms, before.ms),
      );
    }
  },
  scaling() {
    heading('Ten times the', 'From', 'Time', 'Memory', `Time against ${RELEASED}`);
    for (const [title, workload, size] of [
      ['keys of a map', 'keys', 30_000],
      ['options', 'options', 10_000],
      ['[[tables]]', 'tables', 20_000],
      ['arguments', 'arguments', 100_000],
      ['unknown keys', 'unknown', 30_000],
      ['errors', 'errors', 10_000],
      ['errors beside secrets', 'besideSecrets', 5_000],
      ['errors in one secret', 'inSecret', 5_000],
      ['length of a word beside errors', 'longWord', 1_000_000],
      ['elements on one line', 'line', 100_000],
      ['escapes', 'escapes', 1_000_000],
      ['keys that one edit replaces', 'replacing', 2_000],
      ['keys that one edit adds', 'adding', 2_000],
      ['tables that one edit removes', 'removing', 2_000],
    ]) {
      const [small, large, before] = compare(
        [
          ['optlayer', workload, size, 1],
          ['optlayer', workload, size * 10, 1],
          ...(ENDLESS_WHEN_RELEASED.includes(workload) ? [] : [[RELEASED, workload, size, 1]]),
        ],
        5,
      );
      row(
        title,
        size.toLocaleString('en'),
        ratio(large.ms, small.ms),
        ratio(large.growth, small.growth),
        before ? ratio(small.ms, before.ms) : 'not run',
      );
    }
  },
  memory() {
    const text = TEXTS.sectioned(430_000);
    writeFileSync(join(cwd, 'big.toml'), text);
    const [own, other, before] = compare(
      ['optlayer', 'smol-toml', RELEASED].map((library) => [library, 'file', 0, 1]),
      5,
    );
    heading(
      `Reading ${(text.length / 1e6).toFixed(1)} MB`,
      'optlayer, MiB',
      'smol-toml, MiB',
      'optlayer takes',
      `Against ${RELEASED}`,
    );
    row(
      'Peak of the process',
      megabytes(own.peak),
      megabytes(other.peak),
      ratio(own.peak, other.peak),
      ratio(own.peak, before.peak),
    );
    row(
      'Growth while reading',
      megabytes(own.growth),
      megabytes(other.growth),
      ratio(own.growth, other.growth),
      ratio(own.growth, before.growth),
    );
  },
};

if (!existsSync(join(here, 'node_modules/cac')))
  execFileSync('npm', ['ci'], { cwd: here, stdio: 'inherit' });
install(join(here, '..'), here);
install(releasedFolder(), released);
for (const name of ['package.json', 'cold.js', 'job.js', 'measure.js', 'workloads.js', 'stacks'])
  cpSync(join(here, name), join(released, name), { recursive: true });
writeFileSync(join(cwd, 'app.toml'), FILE);
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
try {
  for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS))
    PARTS[part]();
} finally {
  rmSync(cwd, { recursive: true });
}
