import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import Ajv from 'ajv';
import fc from 'fast-check';
import { flag, ini, npmIni, objectSource, option, sectionMap, t, variant } from 'optlayer';
import { configparser, gitConfig, phpIni, properties } from 'optlayer/dialects';
import { updateConfig } from 'optlayer/edit';
import { jsonSchema } from 'optlayer/schema';
import { yaml } from 'optlayer/yaml';
import { describe, expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith, codesOf, failureOf, parse } from './support/parsing.js';

const options = {
  text: option(t.string),
  port: option(t.int),
  debug: flag(),
  tags: option(t.list(t.string)),
  labels: option(t.map(t.string)),
  token: option(t.string, { secret: true }),
};
const settings = {
  config: { expand: true, include: 'include', formats: [yaml()] },
  env: { prefix: 'APP', dotenv: ['.env', '.env.local'], expand: true },
};
const app = appWith(options, settings);
const env = { A: 'a', EMPTY: '', LIST: 'x, "y" z', AGAIN: '${A}' };

describe('config.expand', () => {
  test.each([
    ['"<${A}>"', '<a>'],
    ['${A}/${EMPTY}', 'a/'],
    ['"${NONE:-b c} ${EMPTY:-d} ${A:-${NONE}}"', 'b c d a'],
    ['"${NONE:-${NONE:-${A}}}}"', 'a}'],
    ['"${NONE:-$${A}}!"', '${A}!'],
    ['"${NONE:-/u/{id}/x} ${A:-{}}"', '/u/{id}/x a'],
    ['"$${A} $A $$ $"', '${A} $A $$ $'],
    ['"${AGAIN}"', '${A}'],
    ['"${constructor:-none}"', 'none'],
    ["'${A} $${A}'", '${A} $${A}'],
    ["'''\n${A}'''", '${A}'],
    ['`${A}`', '${A}'],
  ])('reads %s', (value, text) => {
    expect(parse(app, { env, text: `text = ${value}` }).values.text).toBe(text);
  });

  test.each([
    ['a.toml', 'tags = ["${LIST}", \'${A}\']'],
    ['a.toml', 'tags = "${LIST}" \'${A}\''],
    ['a.ini', "tags = ${LIST}, '${A}', ${EMPTY}"],
    ['a.ini', 'tags = ${NONE:-x, "y" z} $${A}'],
    ['a.yaml', "tags:\n  - ${LIST}\n  - &it '${A}'"],
    ['a.json', '{"tags": ["${LIST}", "$${A}"]}'],
  ])('adds no structure to %s: %s', (name, text) => {
    expect(parse(app, { env, name, text }).values.tags).toEqual([env.LIST, '${A}']);
  });

  test('converts afterwards, and leaves keys and other sources alone', () => {
    const text = 'port = "${P:-8}0"\ndebug = ${D:-on}\nlabels = { "${A}" = "${A}" }';
    const read = parse(app, { env: { ...env, APP_TEXT: '${A}' }, text });
    expect(read.values).toEqual({ port: 80, debug: true, labels: { '${A}': 'a' }, text: '${A}' });
    expect(read.origin('port')).toMatchObject({ line: 1, column: 8 });
    const sources = [objectSource({ text: '${A}' })];
    expect(parse(app, { env, sources }).values.text).toBe('${A}');
    expect(parse(appWith(options), { env, text: 'text = "${A}"' }).values.text).toBe('${A}');
  });

  test.each([
    ['text = "${NONE}"', 'required', 'text: the variable NONE is not set'],
    ['debug = ${EMPTY:?ask ops}', 'required', 'EMPTY is empty: ask ops'],
    ['tags = [\n"a",\n"${NONE}", "${NONE}"]', 'required', 'app.toml:3:1'],
    ['labels = { a = "b", c = "${NONE}" }', 'required', 'NONE is not set'],
    ['text = "${A"', 'syntax', 'write $${'],
    ['text = "${A-b}"', 'syntax', 'write $${'],
    [`text = "${'${N:-'.repeat(300)}"`, 'limit', 'nested'],
    [`text = "${'${A}'.repeat(100_001)}"`, 'limit', 'used more than'],
  ])('tells failure %# only if that value wins', (text, code, message) => {
    const error = failureOf(app, { env, text });
    expect([codesOf(error), error.message]).toEqual([[code], expect.stringContaining(message)]);
    const argv = '--text x --debug --tags x --labels c=x';
    expect(parse(app, { env, text, argv }).warnings).toEqual([]);
  });

  test('names included files, and applies in them', () => {
    const cwd = folderWith({ 'a.toml': 'text = "${A}"' });
    const text = 'include = ["${A}.toml", "${NONE:-}"]';
    expect(parse(app, { cwd, env, text }).values.text).toBe('a');
    expect(codesOf(failureOf(app, { cwd, text }))).toEqual(['required']);
  });

  test("makes a secret of what holds a secret option's variable", () => {
    const cwd = folderWith({ '.env': 'APP_TOKEN=hunter22\nURL=x${APP_TOKEN}' });
    const text = 'text = "${URL}"\ntags = a ${APP_TOKEN}\n[labels]\na = b\nc = "${APP_TOKEN}"';
    const read = parse(app, { cwd, text });
    expect(read.values.text).toBe('xhunter22');
    const shown = [read.explain(), read.configToStr(), inspect(read, { depth: 9 })];
    for (const line of [
      'port = "${URL}"',
      'include = "${URL}"',
      'text = "${N:?${URL}}"',
      'debug = ${URL}',
    ])
      shown.push(inspect(failureOf(app, { cwd, text: line })));
    shown.push(
      inspect(
        failureOf(app, {
          cwd: folderWith({ '.env': 'APP_CONFIG=${APP_TOKEN}' }),
          env: { APP_TOKEN: 'hunter22' },
        }),
      ),
    );
    expect(shown.join()).not.toContain('hunter22');
    expect(read.configToStr({ secrets: true })).toContain('xhunter22');
  });

  test('does in .npmrc what npm does, without a warning', () => {
    const read = parse(app, { env, name: '.npmrc', text: 'text=${A}/npm' });
    expect([read.values.text, read.warnings]).toEqual(['a/npm', []]);
  });

  describe('in other shapes', () => {
    const shaped = appWith(
      {
        data: option(t.json),
        proxy: option(t.nullable(t.string)),
        url: option(t.string),
        copy: option(t.string),
        users: sectionMap({ key: option(t.string, { secret: true }) }),
        vault: option(t.json, { secret: true }),
        pass: option(t.string, { secret: true, env: ['PASS', 'OLD_PASS'] }),
        pin: option(t.string, { secret: true, was: 'code' }),
        store: variant('kind', { a: { n: option(t.int) }, b: {} }),
      },
      { ...settings, derive: ({ url }) => ({ copy: url }) },
    );

    test('gives values, or tells an unset name', () => {
      const text =
        'data = { k = ["${A}", 1], j = "${N:-2}" }\nproxy = "${N:-null}"\nstore.kind = "${A}"';
      expect(parse(shaped, { env, text }).values).toMatchObject({
        data: { k: ['a', 1], j: '2' },
        proxy: 'null',
        store: { kind: 'a' },
      });
      for (const line of [
        'data.k = "${N}"',
        'data = ["${N}"]',
        'store.kind = "${N}"',
        'users.a.key = "${N}"',
        'proxy = ${N}',
      ])
        expect(failureOf(shaped, { text: line }).issues).toMatchObject([
          { code: 'required', message: expect.stringContaining('N is not set') },
        ]);
      const losing = { text: 'data.k = "${N}"', env: { APP_DATA: '{"k": 1}' } };
      expect(parse(shaped, losing).values.data).toEqual({ k: 1 });
    });

    test.each(['APP_USERS_ANN_KEY', 'APP_VAULT', 'OLD_PASS', 'APP_CODE'])(
      'keeps %s secret',
      (name) => {
        const text = `url = "\${${name}}"\ndata = { a = 1, b = ["\${${name}}"] }`;
        const read = parse(shaped, { env: { [name]: 'hunter22' }, text });
        expect(read.values.copy).toBe('hunter22');
        expect(
          read.explain() + read.configToStr({ defaults: true }) + inspect(read, { depth: 9 }),
        ).not.toContain('hunter22');
      },
    );
  });

  test('is in the schema', () => {
    const valid = new Ajv({ strict: false }).compile(jsonSchema(app));
    expect([{ port: '${P}' }, { port: 1 }, { port: 'x' }].map((data) => valid(data))).toEqual([
      true,
      true,
      false,
    ]);
  });
});

describe('env.expand', () => {
  const read = (files, more) => parse(app, { cwd: folderWith(files), env: { ...env, ...more } });

  test('a variable is one value within JSON, or part of one', () => {
    const free = appWith({ data: option(t.json) }, settings);
    const cwd = folderWith({ '.env': 'APP_DATA={"a":"<${Q}>","b":${Q},"n":${N}}' });
    for (const Q of ['C:\\new', 'x","c":"1', '[1]']) {
      const { values } = parse(free, { cwd, env: { Q, N: '5' } });
      expect(values.data).toEqual({ a: `<${Q}>`, b: Q, n: 5 });
    }
  });

  test('takes names from the environment, then from any .env file', () => {
    const files = {
      '.env': 'A=lost\nP=1\nAPP_TEXT=${A} ${LATER} ${EMPTY} ${RAW}\nEMPTY=e\nAPP_PORT=${P}',
      '.env.local': 'LATER="<${A}>"\nRAW=\'${A}\'\nP=${P}2\nAPP_TAGS=${LIST},b\nAPP_DEBUG=${N:-}',
    };
    expect(read(files).values).toEqual({
      text: 'a <a> e ${A}',
      port: 12,
      tags: [env.LIST, 'b'],
      debug: false,
    });
    expect(read({ '.env': "APP_TEXT='${A}'" }).values.text).toBe('${A}');
  });

  test('applies to the names of files, and not to what is in a secret one', () => {
    const files = { '.env': 'APP_CONFIG=${A}.toml\nAPP_TOKEN_FILE=${A}.key', 'a.toml': 'port = 1' };
    expect(read({ ...files, 'a.key': '${A}' }).values).toMatchObject({ port: 1, token: '${A}' });
  });

  test('is apart from config.expand', () => {
    const own = appWith(options, { ...settings, env: { prefix: 'APP', dotenv: true } });
    const cwd = folderWith({ '.env': 'APP_TAGS=${A}\nB=${A}' });
    expect(parse(own, { cwd, env, text: 'text = "${B}"' }).values).toMatchObject({
      tags: ['${A}'],
      text: '${A}',
    });
  });

  test('refuses a cycle, a long chain and runaway growth', () => {
    const chain = (length, value) =>
      Array.from({ length }, (_, at) => `V${at + 1}=${value(`\${V${at}}`)}\n`).join('') +
      `V0=0123456789\nAPP_TEXT=\${V${length}}`;
    const texts = [
      'APP_TEXT=${B}\nB=${APP_TEXT}',
      chain(5000, (one) => one),
      chain(60, (one) => one + one),
    ];
    const errors = texts.map((text) => failureOf(app, { cwd: folderWith({ '.env': text }) }));
    expect(errors.map(codesOf)).toEqual([['required'], ['limit'], ['limit']]);
  });
});

describe('a written ${', () => {
  const text = fc
    .array(fc.constantFrom('${', '${A}', '$', '}', 'A', ' x', '\\', '"', "'", ':-'), {
      minLength: 1,
      maxLength: 5,
    })
    .map((pieces) => `a${pieces.join('')}`);
  const formats = {
    toml: 'toml',
    json: 'json',
    ini: 'ini',
    bare: ini({ bareArrays: true }),
    npm: npmIni(),
    yaml: yaml(),
    properties: properties(),
    php: phpIni(),
  };

  test.each(Object.entries(formats))('reads back from %s', (_, format) => {
    const property = fc.property(text, text, text, (one, two, three) => {
      // PHP has no way to write both.
      fc.pre(format !== formats.php || !(one + two + three).includes("'"));
      const values = {
        text: one,
        labels: { k: three },
        ...(format !== formats.properties && { tags: [one, two] }),
      };
      const written = parse(app, { sources: [objectSource(values)] }).configToStr({ format });
      expect(parse(app, { env, text: written, format }).values).toMatchObject(values);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test.each([
    ['a.toml', 'port = "${P}"\ntext = "x"\n', 'port = "${P}"\ntext = "$${A}"\n'],
    ['php.ini', 'text = x\n', "text = '${A}'\n", phpIni()],
    ['a.toml', 'text = "${A}"\n', 'text = "$${A}"\n'],
    ['a.toml', 'text = "$${A}"\n', 'text = "$${A}"\n'],
    ['a.yaml', 'port: ${P}\n', 'port: ${P}\ntext: $${A}\n'],
    ['a.cfg', '[DEFAULT]\ntext = x\n', '[DEFAULT]\ntext = $${A}\n', configparser()],
    ['a.git', '[default]\n\ttext = x\n', '[default]\n\ttext = $${A}\n', gitConfig()],
  ])('reads back after an edit of %s: %j', async (file, before, after, format) => {
    const cwd = folderWith({ [file]: before });
    await updateConfig(app, file, { text: '${A}' }, { cwd, format });
    expect(readFileSync(join(cwd, file), 'utf8')).toBe(after);
  });

  test('is no variable that a list had in its place', async () => {
    const cwd = folderWith({ 'a.toml': 'tags = ["${A}", "b"]\n' });
    await updateConfig(app, 'a.toml', { tags: ['${A}', 'b'] }, { cwd });
    expect(parse(app, { cwd, env, argv: '--config a.toml' }).values.tags).toEqual(['${A}', 'b']);
  });
});

test('a value is a secret by sharing a variable with one, and not by sharing a word', () => {
  const word = option(t.string);
  const db = appWith(
    { user: word, url: word, pw: option(t.string, { secret: true }) },
    { config: { expand: true } },
  );
  const text = 'user = "${DBU:-postgres}"\nurl = "db://u:${PW}@h"\npw = "${PW}"';
  expect(parse(db, { text, env: { PW: 'postgres' } }).configToStr()).toBe(
    'user = "postgres"\n# url =\n# pw =\n',
  );
});
