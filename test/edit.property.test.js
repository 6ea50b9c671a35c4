import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { flag, option, section, sectionList, t } from 'optlayer';
import { updateConfig } from 'optlayer/edit';
import { parse as parseToml } from 'smol-toml';
import { expect, test } from 'vitest';
import { RUNS, text } from './support/arbitraries.js';
import { folderWith } from './support/folders.js';
import { appWith, parse } from './support/parsing.js';

const app = appWith({
  name: option(t.string),
  tags: option(t.list(t.string)),
  color: flag({ alias: '!--no-color' }),
  labels: option(t.map(t.string)),
  db: section({
    poolSize: option(t.int),
    host: option(t.string),
    tls: section({ cert: option(t.string) }),
  }),
  server: sectionList({
    host: option(t.string),
    port: option(t.int),
    route: sectionList({ to: option(t.string) }),
  }),
});

// Each setting in the ways that it can be written: a top-level part, and a part with headers.
const WAYS = [
  [[], ['name = "a" # why'], ["  NAME='a'"], ['name = """\na\nb"""']],
  [[], ['tags = [\n  "a", # first\n  "b",\n]'], ['tags = []']],
  [[], ['color = true#on'], ['no-color = true']],
  [
    [],
    ['labels = { a = "1", b = "2" }'],
    ['labels = {}'],
    ['labels.a = "1"'],
    ['', '[labels]\na = "1"\n\n# about b\nb = "2"'],
  ],
  [
    [],
    ['db.pool_size = 1\ndb.tls.cert = "c"'],
    ['db = { poolSize = 1, tls = { cert = "c" }, host = "h" }'],
    ['db = {\n  host = "h", # here\n  pool-size = 1\n}'],
    ['', '# about db\n[db] # main\n\thost = "h"\n[db.tls]\ncert = "c"'],
    ['', '[db.tls]'],
  ],
  [
    [],
    ['server = []'],
    ['server = [{ host = "a" }, { port = 2, route = [{ to = "x" }] }]'],
    ['server = [\n  { host = "a" },\n]'],
    ['', '[[server]]\nhost = "a"\n[[server.route]]\nto = "x"\n\n[[server]]\nport = 2'],
  ],
];

const files = fc
  .tuple(
    fc.tuple(...WAYS.map((ways) => fc.constantFrom(...ways))),
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.boolean(),
  )
  .map(([parts, lineEnd, ends]) => {
    const lines = [
      '# kept',
      ...parts.map(([top]) => top),
      'foreign = 1',
      ...parts.map(([, table]) => table),
      '[other]\nkey = 1 # kept',
    ];
    return {
      lineEnd,
      contents: (lines.filter(Boolean).join('\n') + (ends ? '\n' : '')).replaceAll('\n', lineEnd),
    };
  });

const maybe = (value) => fc.option(value, { nil: undefined, freq: 3 });
const some = (members) => fc.record(members, { requiredKeys: [], noNullPrototype: true });
const few = { maxLength: 3 };
const changes = some({
  name: maybe(text),
  tags: maybe(fc.array(text, few)),
  color: maybe(fc.boolean()),
  labels: some({ a: maybe(text), b: maybe(text), 'c.d': maybe(text) }),
  db: some({ poolSize: maybe(fc.integer()), host: maybe(text), tls: some({ cert: maybe(text) }) }),
  server: maybe(
    fc.array(
      some({ host: text, port: fc.integer(), route: fc.array(some({ to: text }), few) }),
      few,
    ),
  ),
});

function changed(values, change) {
  const { db = {}, labels = {}, server = [] } = change;
  const next = {
    ...values,
    ...change,
    db: { ...values.db, ...db, tls: { ...values.db.tls, ...db.tls } },
    labels: { ...values.labels, ...labels },
  };
  return {
    ...next,
    color: next.color ?? false,
    server:
      'server' in change ? server.map((element) => ({ route: [], ...element })) : values.server,
  };
}

test.each(['app.toml', 'app.ini'])(
  'edits of %s give the asked values and keep the rest',
  async (name) => {
    const file = join(folderWith(), name);
    const valuesOf = (contents) => {
      const { values } = parse(app, { text: contents, name });
      return { ...values, labels: values.labels ?? {} };
    };
    await fc.assert(
      fc.asyncProperty(files, changes, async ({ contents: written, lineEnd }, change) => {
        const contents = name === 'app.ini' ? written.replace('true#on', 'true') : written;
        writeFileSync(file, contents);
        await updateConfig(app, file, change);
        const after = readFileSync(file, 'utf8');
        expect(valuesOf(after), after).toEqual(changed(valuesOf(contents), change));
        expect(after.replaceAll(lineEnd, '')).not.toMatch(/[\r\n]/);
        const lines = after.split(lineEnd);
        for (const line of contents.split(lineEnd).filter((kept) => /^#|kept|foreign/.test(kept)))
          expect(lines).toContain(line);
        if (name === 'app.toml') parseToml(lines.join('\n'));
        expect(await updateConfig(app, file, change), after).toBe(false);
      }),
      RUNS,
    );
  },
);
