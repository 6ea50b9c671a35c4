// Each workload makes its input for a size, and gives a function that does the work and checks it.
import assert from 'node:assert';
import { readFileSync, writeFileSync } from 'node:fs';
import * as job from './job.js';

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
const entry = (index) => `key_${index} = ${[`"value ${index}"`, index, true][index % 3]}`;
const flat = (count) => lines(count, entry);
const sectioned = (count) =>
  lines(count, (index) => (index % 10 ? '' : `[section_${index}]\n`) + entry(index));
const tagArguments = (count) =>
  Array.from({ length: count }, (_, index) => (index % 2 ? `value${index}` : '--tag'));

export const TEXTS = { flat, sectioned };

async function reading(library, makeText, size) {
  const text = makeText(size);
  if (library === 'optlayer') {
    const { toml } = await import('optlayer');
    return () =>
      assert.equal(toml().read(text, 'big.toml').length, makeText === flat ? size : size * 1.2);
  }
  const { parse } = await import('smol-toml');
  return () => {
    const table = parse(text);
    assert.equal((table[`section_${size - 10}`] ?? table)[`key_${size - 3}`], size - 3);
  };
}

async function parsing(define, input, check) {
  const optlayer = await import('optlayer');
  const { text, argv = [] } = input;
  const sources = text === undefined ? [] : [optlayer.textSource(text)];
  return () => {
    let result;
    try {
      result = optlayer
        .defineApp({ name: 'app', ...define(optlayer) })
        .parse({ argv, env: {}, sources });
    } catch (error) {
      result = error;
    }
    assert.ok(check(result));
  };
}

const listOf =
  (kind) =>
  ({ option, t }) => ({ options: { tag: option(t.list(t[kind])) } });

/** The file is written anew for each round, and every call must change it. */
async function editing(define, text, changes) {
  const optlayer = await import('optlayer');
  const { updateConfig } = await import('optlayer/edit');
  const app = optlayer.defineApp({ name: 'app', ...define(optlayer) });
  return async () => {
    writeFileSync('edited.toml', text);
    assert.ok(await updateConfig(app, 'edited.toml', changes));
  };
}

const keyed = (count, pair) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => pair(index)));
const textMap = ({ option, t }) => ({ options: { map: option(t.map(t.string)) } });
const servers = ({ option, sectionList, t }) => ({
  options: { server: sectionList({ port: option(t.int) }) },
});
const refusing =
  (secret) =>
  ({ option, t }) => ({
    options: {
      token: option(t.list(t.string), { secret: true }),
      tag: option(t.list(t.int), { secret, check: () => 'is taken' }),
    },
  });

export const WORKLOADS = {
  async warm(library, size) {
    const { load } = await import(`./stacks/${library}.js`);
    return () => {
      for (let round = 0; round < size; round++) job.checkAnswer(load(job));
    };
  },
  flat: (library, size) => reading(library, flat, size),
  sectioned: (library, size) => reading(library, sectioned, size),
  async arguments(library, size) {
    const argv = tagArguments(size);
    if (library === 'optlayer')
      return parsing(listOf('string'), { argv }, ({ values }) => values.tag.length === size / 2);
    const { Command } = await import('commander');
    const collect = (value, all = []) => (all.push(value), all);
    return () =>
      assert.equal(
        new Command().option('--tag <value>', '', collect).parse(argv, { from: 'user' }).opts().tag
          .length,
        size / 2,
      );
  },
  async words(library, size) {
    const argv = Array.from({ length: size }, (_, index) => `file${index}`);
    const define = ({ positional, t }) => ({ options: { files: positional(t.list(t.string)) } });
    if (library === 'optlayer')
      return parsing(define, { argv }, ({ values }) => values.files.length === size);
    const { Command } = await import('commander');
    return () =>
      assert.equal(
        new Command().argument('[files...]').parse(argv, { from: 'user' }).processedArgs[0].length,
        size,
      );
  },
  async commandWords(library, size) {
    const argv = ['add', ...Array.from({ length: size }, (_, index) => `file${index}`)];
    const define = ({ command, positional, t }) => ({
      commands: {
        add: command({ options: { files: positional(t.list(t.string)) } }),
        list: command(),
      },
    });
    if (library === 'optlayer')
      return parsing(define, { argv }, ({ command }) => command.values.files.length === size);
    const { Command } = await import('commander');
    return () => {
      const program = new Command();
      const add = program.command('add').argument('[files...]');
      program.command('list');
      program.parse(argv, { from: 'user' });
      assert.equal(add.processedArgs[0].length, size);
    };
  },
  async file(library) {
    const { toml } = library === 'optlayer' ? await import('optlayer') : {};
    const { parse } = toml ? {} : await import('smol-toml');
    return () => {
      const text = readFileSync('big.toml', 'utf8');
      assert.ok(toml ? toml().read(text, 'big.toml').length > 0 : parse(text).section_0);
    };
  },
  keys: (_, size) =>
    parsing(
      textMap,
      { text: `[map]\n${flat(size)}` },
      ({ values }) => Object.keys(values.map).length === size,
    ),
  options: (_, size) =>
    parsing(
      ({ option, t }) => ({
        env: { prefix: 'APP' },
        options: Object.fromEntries(
          Array.from({ length: size }, (_, index) => [`key_${index}`, option(t.string)]),
        ),
      }),
      { text: flat(size) },
      ({ values }) => values.key_1 === '1',
    ),
  tables: (_, size) =>
    parsing(
      servers,
      { text: lines(size, (index) => `[[server]]\nport = ${index}`) },
      ({ values }) => values.server.length === size,
    ),
  unknown: (_, size) =>
    parsing(listOf('string'), { text: flat(size) }, ({ warnings }) => warnings.length === size),
  errors: (_, size) =>
    parsing(
      listOf('int'),
      { text: lines(size, () => 'tag = "x"') },
      ({ issues }) => issues.length === size,
    ),
  longWord: (_, size) =>
    parsing(
      refusing(false),
      { text: `a = "open\nb = "open\n# ${'x'.repeat(size)}` },
      ({ issues }) => issues.length === 2,
    ),
  besideSecrets: (_, size) =>
    parsing(
      refusing(false),
      { text: lines(size, (index) => `token = "hush${index}"\ntag = ${index}`) },
      ({ issues }) => issues.length === size,
    ),
  inSecret: (_, size) =>
    parsing(
      refusing(true),
      { text: `tag = [${lines(size, (index) => `${index},`)}]` },
      ({ issues }) => issues.length === size,
    ),
  escapes: (_, size) =>
    parsing(
      listOf('string'),
      { text: `tag = "${'\\n'.repeat(size)}"` },
      ({ values }) => values.tag[0].length === size,
    ),
  replacing: (_, size) =>
    editing(textMap, `[map]\n${flat(size)}`, {
      map: keyed(size, (index) => [`key_${index}`, 'new']),
    }),
  adding: (_, size) =>
    editing(textMap, `[map]\n${flat(size)}`, {
      map: keyed(size, (index) => [`new_${index}`, 'new']),
    }),
  removing: (_, size) =>
    editing(
      servers,
      lines(size, (index) => `[[server]]\nport = ${index}`),
      keyed(size / 2, (index) => [`server.${2 * index}`, undefined]),
    ),
  line: (_, size) =>
    parsing(
      listOf('int'),
      { text: `tag = [${'1234, '.repeat(size)}]` },
      ({ values }) => values.tag.length === size,
    ),
};
