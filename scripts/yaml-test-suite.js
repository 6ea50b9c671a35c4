// Runs the YAML test suite (https://github.com/yaml/yaml-test-suite) against the built package.
// Usage: node scripts/yaml-test-suite.js FOLDER, where FOLDER holds cases.jsonl: on each line
// { id, yaml, json } or { id, yaml, invalid: true }.
import assert from 'node:assert';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ConfigError, defineApp, option, t, textSource } from 'optlayer';
import { yaml } from 'optlayer/yaml';
import { itemsToData } from '../test/support/items.js';

const [folder] = process.argv.slice(2);
const cases = readFileSync(join(folder, 'cases.jsonl'), 'utf8').trim().split('\n').map(JSON.parse);
const format = yaml();
const parse = (options, text) =>
  defineApp({ options, config: { extras: 'ignore' } }).parse({
    argv: [],
    env: {},
    sources: [textSource(text, { format })],
  });

const NULL = Symbol('null');
const TYPES = { number: t.float, boolean: t.bool };

/** Ours is text, which an option of the suite's type reads. The suite gives bytes as base64. */
function compare(actual, expected) {
  if (expected === null) return assert.strictEqual(actual, NULL);
  if (actual instanceof Object && 'bytes' in actual)
    return assert.strictEqual(actual.bytes, expected.replace(/\s/g, ''));
  if (typeof expected === 'string') return assert.strictEqual(actual, expected);
  if (typeof expected !== 'object') {
    const { values } = parse({ value: option(TYPES[typeof expected]) }, `value: ${actual}`);
    return assert.strictEqual(values.value, expected);
  }
  assert.strictEqual(Array.isArray(actual), Array.isArray(expected));
  assert.deepStrictEqual(Object.keys(actual).sort(), Object.keys(expected).sort());
  for (const key of Object.keys(expected)) compare(actual[key], expected[key]);
}

function marked(item) {
  const [input] = item.inputs;
  if (item.isNull) return { ...item, inputs: [NULL] };
  if (!(input instanceof Uint8Array)) return item;
  return { ...item, inputs: [{ bytes: Buffer.from(input).toString('base64') }] };
}

function refusalOf(text) {
  try {
    parse({}, text);
    return undefined;
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return error.issues[0].message;
  }
}

function outcomeOf({ yaml: text, json, invalid }) {
  const refusal = refusalOf(text);
  if (invalid) {
    assert.ok(refusal, 'is invalid, yet was read');
    return 'invalid, refused';
  }
  if (refusal) {
    assert.match(refusal, /^a config cannot hold /);
    return `valid, refused: ${refusal.split(':')[0]}`;
  }
  compare(itemsToData(format.read(text, 'case.yaml', { takesNull: true }).map(marked)), json);
  return 'valid, right values';
}

const counts = new Map();
for (const each of cases) {
  let outcome = 'wrong';
  try {
    outcome = outcomeOf(each);
  } catch (error) {
    console.error(`${each.id}: ${error.message}`);
    process.exitCode = 1;
  }
  counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
}
for (const [outcome, count] of [...counts].sort()) console.log(`${outcome}: ${count}`);
