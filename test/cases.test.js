import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { ConfigError } from 'optlayer';
import { describe, expect, test } from 'vitest';
import { toApp } from './support/definitions.js';
import { folderWith } from './support/folders.js';

const CASES = process.env.OPTLAYER_CASES ?? 'fixtures/cases';
const FLOATS = { inf: Infinity, '-inf': -Infinity, nan: NaN };

/** Cases whose recorded code is not ours. Ours was released, so programs may rely on it. */
const KNOWN_DIFFERENCES = {
  // CLI11 reads units in a validator. Here they are part of the type, so `4mi` does not convert.
  'types/quantity-unknown-unit': { error: 'conversion' },
};

function expected(value, cwd) {
  if (typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map((element) => expected(element, cwd));
  const keys = Object.keys(value).join();
  if (keys === 'float') return FLOATS[value.float];
  if (keys === 'bytes') return Uint8Array.from(value.bytes);
  if (keys === 'bigint') return BigInt(value.bigint);
  if (keys === 'path') return join(cwd, value.path);
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [key, expected(member, cwd)]),
  );
}

const expectedUses = (uses = [], cwd) =>
  uses.map((use) => ({
    name: use.name,
    values: expected(use.values, cwd),
    commands: expectedUses(use.commands, cwd),
  }));

function checkFailure(error, { error: code, mentions = [], hides = [] }) {
  expect(error).toBeInstanceOf(ConfigError);
  expect(
    error.issues.map((issue) => issue.code),
    error.message,
  ).toContain(code);
  for (const text of mentions) expect(error.message).toContain(text);
  for (const text of hides) expect(error.message).not.toContain(text);
}

async function run({ app: definition, argv = [], env = {}, files, stream }, wanted) {
  const cwd = folderWith(files);
  const app = toApp(definition);
  const input = { argv, env, cwd };
  const parse = async () =>
    stream === undefined ? app.parse(input) : app.parseFromStream(Readable.from([stream]), input);
  if (wanted.error) return checkFailure(await parse().catch((error) => error), wanted);
  const settings = await parse();
  expect(settings.values).toEqual(expected(wanted.values, cwd));
  expect(settings.commands).toEqual(expectedUses(wanted.commands, cwd));
  expect(settings.remaining).toEqual(wanted.remaining ?? []);
  if (wanted.warns !== undefined) expect(settings.warnings.length > 0).toBe(wanted.warns);
}

describe.each(readdirSync(CASES).filter((file) => file.endsWith('.jsonl')))('%s', (file) => {
  for (const line of readFileSync(join(CASES, file), 'utf8').trim().split('\n')) {
    const example = JSON.parse(line);
    const wanted = { ...example.expect, ...KNOWN_DIFFERENCES[example.id] };
    test(example.id, () => run(example, wanted));
  }
});
