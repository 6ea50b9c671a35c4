import {
  command,
  count,
  defineApp,
  flag,
  option,
  positional,
  range,
  section,
  sectionList,
  t,
} from 'optlayer';
import { expect, test } from 'vitest';
import { failureOf, parse } from './support/parsing.js';

const appWith = (settings) =>
  defineApp({
    name: 'pack',
    version: '2.0.0',
    description:
      'Packs files into an archive. It is careful to keep their modes and times, and never follows a link.',
    footer: 'Report faults to the maintainers.',
    env: { prefix: 'PACK' },
    options: {
      files: positional(t.list(t.path), { required: true, description: 'What to pack' }),
      level: flag({
        type: t.int,
        alias: '-1{1},--best{9}',
        default: 6,
        check: range(1, 9),
        description: 'How hard to try',
      }),
      color: option(t.choice(['auto', 'always', 'never']), { implicit: 'always', default: 'auto' }),
      名前: option(t.string, { env: false, description: '書庫の名前。'.repeat(6) }),
      verbose: count({ alias: '-v', env: false }),
      key: option(t.path, { placeholder: 'file', needs: 'sign', env: false }),
      sign: flag({ excludes: 'stdout', env: false }),
      stdout: flag({ env: false }),
      debug: flag({ hidden: true }),
      net: section({ proxy: option(t.url) }, { description: 'For remote files' }),
      mirror: sectionList({ host: option(t.string) }),
    },
    groups: { output: { members: ['sign', 'stdout'], title: 'Output', requireOptions: [0, 1] } },
    commands: {
      list: command({
        alias: 'ls',
        description: 'Show what an archive holds',
        options: { size: option(t.tuple(t.int, t.int)) },
      }),
      secret: command({ hidden: true }),
    },
    ...settings,
  });

test('the usual help', () =>
  expect(appWith().help({ all: true })).toMatchFileSnapshot('snapshots/help.txt'));

test('narrow help with other settings', () => {
  const help = {
    width: 50,
    columnWidth: 20,
    paragraphWidth: 40,
    alignLongNames: false,
    showDefaults: false,
    showTypes: false,
    showFlagValues: false,
    labels: { usage: 'Call', env: 'variable' },
  };
  return expect(appWith({ help }).help()).toMatchFileSnapshot('snapshots/help-narrow.txt');
});

test('help is for the command entered, and beats every error', () => {
  expect(failureOf(appWith(), { argv: 'x --bogus list -h "' })).toMatchObject({
    exitCode: 0,
    message: expect.stringMatching(/^Usage: pack list/),
  });
  expect(failureOf(appWith(), { argv: '--version' })).toMatchObject({
    exitCode: 0,
    message: '2.0.0',
    issues: [{ code: 'version' }],
  });
});

test('built-in flags can be renamed, removed and added', () => {
  const app = appWith({ flags: { help: '-?', version: false, helpAll: true } });
  const codeOf = (argv) => failureOf(app, { argv }).issues[0].code;
  expect(['-?', '--help', '--version', '--help-all'].map(codeOf)).toEqual([
    'help',
    'extras',
    'extras',
    'help',
  ]);
  expect(parse(defineApp({ options: { h: option(t.string) } }), { argv: '-h x' }).values.h).toBe(
    'x',
  );
});

test('parts, entries or the whole can be replaced, and commands inherit that', () => {
  const parts = appWith({
    help: { parts: { usage: (text) => text.toUpperCase() }, entry: (_, { term }) => `* ${term}` },
  });
  expect(parts.help({ command: 'list' })).toMatch(/^USAGE: PACK LIST[^]*\* --size <int> <int>/);
  expect(appWith({ help: { format: (_, page) => page.name } }).help({ command: 'list' })).toBe(
    'pack list',
  );
});

test('colour changes nothing else', () => {
  const colored = appWith().help({ color: true });
  expect(colored).toContain('\x1b[');
  expect(colored.replace(/\x1b\[\d+m/g, '')).toBe(appWith().help());
});
