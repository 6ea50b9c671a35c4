import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { option, section, sectionMap, t, variant } from 'optlayer';
import { updateConfig } from 'optlayer/edit';
import { expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith } from './support/parsing.js';

const app = appWith({
  sites: sectionMap({ port: option(t.int) }),
  tls: section({ cert: option(t.string) }, { optional: true }),
  store: variant('kind', {
    disk: { at: option(t.string) },
    tape: { at: option(t.int), speed: option(t.int) },
  }),
  proxy: option(t.nullable(t.string)),
  plugins: option(t.json),
  db: section({ host: option(t.string, { was: 'old.host' }) }),
});

async function edited(contents, changes, name = 'a.toml') {
  const cwd = folderWith({ [name]: contents });
  await updateConfig(app, name, changes, { cwd });
  return readFileSync(join(cwd, name), 'utf8');
}

test.each([
  ['a record with dots in its name', '', { 'sites.a.org.port': 1 }, '[sites."a.org"]\nport = 1\n'],
  [
    'a record that loses its last key',
    'sites.a.port = 1\n',
    { 'sites.a.port': null },
    'sites.a = {}\n',
  ],
  ['an optional section without members', '', { tls: {} }, '[tls]\n'],
  ['removing an optional section', 'x = 1\n\n[tls]\ncert = "c"\n', { tls: null }, 'x = 1\n'],
  [
    'another variant',
    '[store]\nkind = "disk"\nat = "a"\n',
    { store: { kind: 'tape', at: 2 } },
    '[store]\nkind = "tape"\nat = 2\n',
  ],
  ['null', 'proxy = "a" # why\n', { proxy: null }, 'proxy = {} # why\n'],
  ['a value for null', 'proxy = {} # why\n', { proxy: 'a' }, 'proxy = "a" # why\n'],
  [
    'free-form data',
    '[plugins.a]\nb = 1 # why\nc = 2\n',
    { 'plugins.a.b': '1' },
    '[plugins.a]\nb = "1" # why\nc = 2\n',
  ],
  ['a former key', '[old]\nhost = "a"\n', { 'db.host': 'b' }, '[old]\nhost = "b"\n'],
  [
    'a former key beside the present one',
    '[old]\nhost = "a"\n[db]\nhost = "b"\n',
    { 'db.host': 'c' },
    '[old]\n[db]\nhost = "c"\n',
  ],
])('%s', async (_, before, changes, after) => expect(await edited(before, changes)).toBe(after));

test('the text "null" keeps its quotes', async () => {
  expect(await edited('proxy = a\n', { proxy: 'null' }, 'a.ini')).toBe('proxy = "null"\n');
});

test.each([
  ['[store]\nkind = "disk"\n', { 'store.speed': 1 }, 'store.speed is no setting'],
  ['', { 'sites.a.prot': 1 }, 'did you mean port'],
  ['', { plugins: { a: null } }, 'TOML has no null'],
])('%j refuses %j', (contents, changes, message) =>
  expect(edited(contents, changes)).rejects.toThrow(message),
);
