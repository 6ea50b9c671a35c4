import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { command, defineApp, flag, option, section, sectionList, t } from 'optlayer';
import { configparser, properties, systemd } from 'optlayer/dialects';
import { updateConfig } from 'optlayer/edit';
import { yaml } from 'optlayer/yaml';
import { afterEach, expect, test, vi } from 'vitest';
import { folderWith } from './support/folders.js';

const text = option(t.string);
const list = option(t.list(t.string));
const app = defineApp({
  name: 'a',
  config: {
    formats: [yaml(), { ...configparser(), extensions: ['.cfg'] }, systemd(), properties()],
    expand: true,
    include: 'include',
  },
  env: { dotenv: true },
  options: {
    j: option(t.json),
    l: list,
    m: option(t.map(t.string)),
    vault: option(t.map(t.int), { secret: true }),
    x: section({ a: text, l: list }),
    tls: section({ enabled: flag({ was: 'tls' }), cert: text }),
    peer: sectionList({ url: text, pw: text, port: option(t.int, { default: 80 }) }),
    pool: section(
      { min: option(t.int, { default: 1 }), max: option(t.int, { default: 4 }) },
      { check: ({ min, max }) => (min > max ? 'min is above max' : undefined) },
    ),
  },
  commands: {
    step: command({ configurable: true, repeatable: true, options: { n: text, k: text } }),
  },
});

async function edited(extension, before, changes, others = {}) {
  const name = `a.${extension}`;
  const cwd = folderWith({ [name]: before, ...others });
  const refusal = await updateConfig(app, name, changes, { cwd }).then(
    () => {},
    (error) => error,
  );
  return { refusal, after: readFileSync(join(cwd, name), 'utf8') };
}

afterEach(() => vi.unstubAllEnvs());

const peers = (...urls) => ({ peer: urls.map((url) => ({ url })) });
const [A, B] = ['a', 'b'].map((url) => `[[peer]]\nurl = "${url}" # of ${url}\nown = "${url}"\n`);
const [YA, YB] = ['a', 'b'].map((url) => `  - url: ${url} # of ${url}\n    own: ${url}\n`);
const C = '[[peer]]\nurl = "c"\n';

// prettier-ignore
test.each([
  ['toml', '[[j.r]]\na = 1\n[[j.r]]\na = 2\n', { 'j.r.1.a': 3 }, '[[j.r]]\na = 1\n[[j.r]]\na = 3\n'],
  ['toml', '[[j]]\na = 1 # 1\n[[j]]\na = 2 # 2\n', { j: [{ a: 2 }] }, '[[j]]\na = 2 # 2\n'],
  ['toml', A + B, peers('b'), B],
  ['toml', A + B, peers('c', 'a', 'b'), `${C}\n${A}${B}`],
  ['toml', `${A}\n${B}`, peers('a', 'c', 'b'), `${A}\n${C}\n${B}`],
  ['toml', A + B, peers('b', 'c'), `${B}\n${C}`],
  ['toml', A + B, { peer: [{ url: 'b', port: 1 }] }, `${B}port = 1\n`],
  ['toml', A + B, peers('a', 'c'), A + B.replace('"b"', '"c"')],
  ['toml', `[[peer]]\nurl = "d"\n\n${C}`, peers('c', 'd'), `${C}\n[[peer]]\nurl = "d"\n`],
  ['json', '{"peer": [{"url": "a", "own": 1}]}', peers('c', 'a'), '{"peer": [{ "url": "c" }, {"url": "a", "own": 1}]}'],
  ['yaml', `peer:\n${YA}${YB}`, peers('c', 'e', 'b', 'd'), `peer:\n  - url: c\n  - url: e\n${YB}  - url: d\n`],
  ['service', '[Peer]\nUrl=a\nOwn=1\n[Peer]\nUrl=b\nOwn=2\n', peers('b'), '[Peer]\nUrl=b\nOwn=2\n'],
  ['service', '[Peer]\nUrl=a\nOwn=1\n', peers('c', 'a'), '[Peer]\nUrl=c\n\n[Peer]\nUrl=a\nOwn=1\n'],
  ['properties', 'peer.0.url=a\npeer.0.own=1\npeer.1.url=b\n', peers('b'), 'peer.0.url=b\n'],
  ['toml', '[[peer]]\nurl = "a"\npw = "${PW}"\n', { peer: [{ url: 'a', pw: 'hunter2' }, { url: 'c' }] }, `[[peer]]\nurl = "a"\npw = "\${PW}"\n\n${C}`],
  ['toml', 'l = ["${PW}"]\n', { l: ['a', 'hunter2'] }, 'l = ["a", "${PW}"]\n'],
  ['toml', 'm = [\n "a=1", # 1\n # mid\n "b=2", # 2\n]\n', { m: { b: '3' } }, 'm = [\n "a=1", # 1\n # mid\n "b=3", # 2\n]\n'],
  ['yaml', 'm:\n  - a=1 # 1\n  # mid\n  - b=2 # 2\n', { 'm.b': '3', 'm.c': '4' }, 'm:\n  - a=1 # 1\n  # mid\n  - b=3 # 2\n  - c=4\n'],
  ['toml', 'l = [\n "a", # 1\n "b", # 2\n]\n', { l: ['b', 'a'] }, 'l = [\n "b", # 2\n "a", # 1\n]\n'],
  ['yaml', 'l:\n  - a # 1\n  - b # 2\n', { l: ['b', 'a'] }, 'l:\n  - b # 2\n  - a # 1\n'],
  ['ini', 'l = a ; 1\nl = b ; 2\nl = c\n', { l: ['c', 'b', 'a'] }, 'l = c\nl = b ; 2\nl = a ; 1\n'],
  ['cfg', '[x]\nl =\n  a\n  # old\n  b\n', { 'x.l': ['a'] }, '[x]\nl =\n  a\n  # old\n'],
  ['yaml', 'l:\n  - a\n  # - old\n  - b\n', { l: [] }, 'l: []\n  # - old\n'],
  ['cfg', '[DEFAULT]\na = 1\n[x]\na = 2\n', { 'x.a': undefined }, '[DEFAULT]\na = 1\n[x]\n'],
])('nothing is lost: %s %j with %j', async (extension, before, changes, after) => {
  vi.stubEnv('PW', 'hunter2');
  expect(await edited(extension, before, changes)).toEqual({ after });
});

// prettier-ignore
test.each([
  ['toml', 'j = { r = [1, 2] }\n', { 'j.r.1': 9 }, 'j.r is an array in a.toml: give the whole array'],
  ['json', '{"j": {"r": [1, 2]}}', { j: { r: { 1: undefined } } }, 'j.r is an array'],
  ['toml', 'j = 1\n', { 'j.a': 3 }, 'j is no table in a.toml'],
  ['ini', 'j = {"a":1,"b":2}\n', { j: { a: 3 } }, 'j is no table in a.ini'],
  ['toml', A + B, peers('b', 'a'), 'would lose its comments'],
  ['toml', 'tls = true\n', { 'tls.cert': 'c' }, 'would then not be valid TOML'],
  ['json', '{"tls": true}', { 'tls.cert': 'c' }, 'would then have a key twice'],
  ['toml', '[[step]]\nn = "1"\n', { step: { k: '7' } }, 'would then not be valid TOML'],
  ['toml', 'l = ["${PW}", "a"]\n', { l: ['a', 'hunter2'] }, 'edit by hand'],
])('refused: %s %j with %j', async (extension, before, changes, message) => {
  vi.stubEnv('PW', 'hunter2');
  const { refusal, after } = await edited(extension, before, changes);
  expect([refusal?.message, after]).toEqual([expect.stringContaining(message), before]);
});

test.each([
  ['toml', { vault: { hidden: 'x' } }],
  ['toml', { 'vault.hidden': 1.5 }],
  ['cfg', { vault: { Hidden: 1 } }],
])('a refusal does not name the key of a secret map: %s %j', async (extension, changes) => {
  const { refusal } = await edited(extension, '', changes);
  expect(refusal.message).toContain('vault.');
  expect(refusal.message + JSON.stringify(refusal.issues)).not.toMatch(/hidden/i);
});

test('a check sees included files, and a missing one stops no edit', async () => {
  const [before, others] = ['include = "b.toml"\n', { 'b.toml': 'pool.max = 20\n' }];
  expect((await edited('toml', before, { 'pool.min': 9 }, others)).after).toContain('min = 9');
  expect((await edited('toml', before, { 'pool.min': 21 }, others)).after).toBe(before);
  expect((await edited('toml', before, { 'pool.min': 2 })).after).toContain('min = 2');
});

test.each([
  ['a.ini', 'j = {"a":1}\n', 1],
  ['a.cfg', '[DEFAULT]\nj = {"a":1}\n', 1],
  ['a.properties', 'j = {"a":1}\n', 1],
  ['a.ini', `j = '{"a":1}'\n`, 0],
])('JSON that %s gives as text is warned of unless quoted: %j', (name, contents, count) => {
  const cwd = folderWith({ [name]: contents });
  const { values, warnings } = app.parse({ cwd, argv: ['--config', name], env: {} });
  expect(values.j).toBe('{"a":1}');
  expect(warnings.filter(({ message }) => message.includes('not as JSON'))).toHaveLength(count);
});

test('a value passed back keeps a variable that only .env has', async () => {
  const before = 'x.a = "${FROM_DOTENV}"\n';
  const others = { '.env': 'FROM_DOTENV=hush\n' };
  expect(await edited('toml', before, { 'x.a': 'hush' }, others)).toEqual({ after: before });
});

test("a whole list is refused if it would put a variable's value into a table written anew", async () => {
  vi.stubEnv('PW', 'hush');
  const before = ['a', 'b'].map((url) => `[[peer]]\nurl = "${url}"\npw = "\${PW}"\n`).join('');
  const { refusal, after } = await edited('toml', before, { peer: [{ url: 'c', pw: 'hush' }] });
  expect([refusal.message, after]).toEqual([expect.stringContaining('by its index'), before]);
});

test('an index into a default changes one element of it, or is refused', async () => {
  const options = {
    j: option(t.json, { default: { rules: [{ on: true }] } }),
    peer: sectionList({ url: text, pw: text }, { default: [{ url: 'a' }, { url: 'b' }] }),
  };
  const preset = defineApp({ name: 'a', config: { default: 'a.toml' }, options });
  const cwd = folderWith({});
  await updateConfig(preset, 'a.toml', { 'peer.0.pw': 'x' }, { cwd });
  await expect(updateConfig(preset, 'a.toml', { 'j.rules.0.on': false }, { cwd })).rejects.toThrow(
    'give the whole array',
  );
  expect(preset.parse({ argv: [], cwd }).values).toEqual({
    j: { rules: [{ on: true }] },
    peer: [{ url: 'a', pw: 'x' }, { url: 'b' }],
  });
});

test('an element stays while a profile changes a later one by its index', async () => {
  const options = { profile: text, peer: sectionList({ url: text }) };
  const staged = defineApp({ name: 'a', config: { profile: 'profile' }, options });
  const cwd = folderWith({
    'a.toml': '[[peer]]\nurl = "a"\n[[peer]]\nurl = "c"\n[profile.dev.peer.1]\nurl = "b"\n',
  });
  for (const changes of [{ 'peer.0': undefined }, peers('c')])
    await expect(updateConfig(staged, 'a.toml', changes, { cwd })).rejects.toThrow(
      'peer.0 cannot be removed',
    );
});

test('a whole list is refused where the format would let lower elements show through', async () => {
  const others = { 'b.toml': A + B };
  const before = 'include=b.toml\n';
  const { refusal, after } = await edited('properties', before, peers('c'), others);
  expect([refusal.message, after]).toEqual([expect.stringContaining('by index'), before]);
  expect(
    (await edited('toml', 'include = "b.toml"\n', peers('c'), others)).refusal,
  ).toBeUndefined();
});

test("an index into an included file's array is refused", async () => {
  const before = 'include = "b.toml"\n';
  const others = { 'b.toml': 'j.rules = [{ on = true }]\n' };
  const { refusal, after } = await edited('toml', before, { 'j.rules.0.on': false }, others);
  expect([refusal.message, after]).toEqual([expect.stringContaining('whole array'), before]);
});

test('an index changes one element of an included list, and takes none that a profile adds', async () => {
  const { after } = await edited(
    'toml',
    'include = "b.toml"\n',
    { 'peer.0.port': 4 },
    { 'b.toml': A + B },
  );
  expect(after).toContain('[peer.0]\nport = 4\n');
  const options = { profile: text, peer: sectionList({ url: text }) };
  const staged = defineApp({ name: 'a', config: { profile: 'profile' }, options });
  const cwd = folderWith({ 'a.toml': '[[peer]]\n[profile.dev.peer.1]\nurl = "p"\n' });
  await expect(updateConfig(staged, 'a.toml', { 'peer.1.url': 'c' }, { cwd })).rejects.toThrow(
    'peer.1 cannot be removed or added',
  );
});

test('tables of free-form data that differ by a float alone keep their lines', async () => {
  const before = [1, 2].map((w) => `[[j.r]]\nn = "a"\nw = ${w}.0 # ${w}\n`).join('');
  const r = [{ n: 'a', w: 1 }, { n: 'a', w: 2 }, { n: 'b' }];
  expect((await edited('toml', before, { j: { r } })).after).toContain(before);
});
