// Runs the toml-test suite (https://github.com/toml-lang/toml-test) against the built package.
// Usage: node scripts/toml-test.js FOLDER, where FOLDER holds valid/ and invalid/.
import assert from 'node:assert';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ConfigError, defineApp, objectSource, option, t, textSource, toml } from 'optlayer';
import { itemsToData } from '../test/support/items.js';

const [folder] = process.argv.slice(2);
const filesIn = (kind) =>
  readdirSync(join(folder, kind), { recursive: true })
    .filter((name) => name.endsWith('.toml'))
    .map((name) => join(folder, kind, name));
const parse = (options, source) =>
  defineApp({ options, config: { extras: 'ignore' } }).parse({
    argv: [],
    env: {},
    sources: [source],
  });

const float = (text) =>
  ({ inf: Infinity, '+inf': Infinity, '-inf': -Infinity })[text] ?? Number(text);
const date = (complete) => [t.date, (text) => new Date(complete(text))];
const TYPES = {
  string: [t.string, String],
  integer: [t.bigint, BigInt],
  float: [t.float, float],
  bool: [t.bool, (text) => text === 'true'],
  datetime: date((text) => text),
  'datetime-local': date((text) => `${text}Z`),
  'date-local': date((text) => text),
  'time-local': date((text) => `0000-01-01T${text}Z`),
};

/** The suite gives each scalar as `{ type, value }`; ours is read by an option of that type. */
function compare(actual, expected) {
  if (typeof expected.type === 'string') {
    const [type, read] = TYPES[expected.type];
    return assert.deepStrictEqual(
      parse({ value: option(type) }, objectSource({ value: actual })).values.value,
      read(expected.value),
    );
  }
  assert.strictEqual(Array.isArray(actual), Array.isArray(expected));
  assert.deepStrictEqual(Object.keys(actual).sort(), Object.keys(expected).sort());
  for (const key of Object.keys(expected)) compare(actual[key], expected[key]);
}

function tally(title, files, check) {
  let passed = 0;
  for (const file of files) {
    try {
      check(file);
      passed++;
    } catch (error) {
      console.error(`${file}: ${error.message}`);
    }
  }
  console.log(`${title}: ${passed} of ${files.length}`);
  if (passed === 0 || passed < files.length) process.exitCode = 1;
}

for (const strict of [false, true]) {
  tally(`valid, ${strict ? 'strict' : 'lenient'}`, filesIn('valid'), (file) => {
    const format = toml({ strict });
    parse({}, textSource(readFileSync(file), { format }));
    compare(
      itemsToData(format.read(readFileSync(file, 'utf8'), file)),
      JSON.parse(readFileSync(file.replace(/toml$/, 'json'), 'utf8')),
    );
  });
}
tally('invalid, strict', filesIn('invalid'), (file) => {
  assert.throws(
    () => parse({}, textSource(readFileSync(file), { format: toml({ strict: true }) })),
    ConfigError,
  );
});
