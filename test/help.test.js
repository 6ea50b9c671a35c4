import {
  checkedTransformer,
  command,
  count,
  defineApp,
  flag,
  isMember,
  option,
  or,
  positional,
  range,
  section,
  sectionList,
  t,
  transformer,
  validator,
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

/** Each heading of a page's options, with the terms under it. */
function outlineOf(settings, options) {
  const format = (_, page) =>
    JSON.stringify(
      page.options.map(({ title, entries }) => [title, entries.map(({ term }) => term)]),
    );
  return Object.fromEntries(
    JSON.parse(defineApp({ name: 'app', help: { format }, ...settings }).help(options)),
  );
}

test('built-in flags take a description, which commands inherit', () => {
  const flags = {
    help: { names: '-?', description: 'Zeigt die Hilfe' },
    config: { description: 'Liest eine Datei' },
    helpAll: { description: 'Zeigt alles' },
  };
  const app = appWith({ flags, config: {} });
  expect(app.help()).toMatch(/--config <file> +Liest eine Datei[^]*--help-all +Zeigt alles/);
  expect(failureOf(app, { argv: 'x list -?' }).message).toMatch(
    /pack list[^]*-\? +Zeigt die Hilfe/,
  );
});

test('types and the words of the usage line can be renamed, level by level', () => {
  const options = { at: positional(t.tuple(t.int, t.float)), caps: option(t.map(t.list(t.int))) };
  const app = defineApp({
    name: 'app',
    help: {
      typeLabels: { int: 'Zahl' },
      labels: { usageOptions: 'Optionen', usageCommand: 'Befehl' },
    },
    commands: {
      go: command({ options, help: { typeLabels: { key: 'Name', 'list of': 'Liste von' } } }),
    },
  });
  expect(app.help()).toContain('Usage: app [Optionen] [Befehl]');
  expect(app.help({ command: 'go' })).toMatch(
    /\[\(Zahl, float\)\][^]*--caps <Name=Liste von Zahl>/,
  );
});

test('showMappings tells what each key stands for, and a secret tells none', () => {
  const ports = { web: 80, tls: 443 };
  const helpOf = (settings, showMappings = true) =>
    defineApp({ options: { port: option(t.int, settings) }, help: { showMappings } }).help();
  expect(helpOf({ transform: transformer(ports) })).toContain('[also web = 80, tls = 443]');
  expect(helpOf({ transform: checkedTransformer(ports) })).toContain(
    '[choices: web = 80, tls = 443]',
  );
  expect(helpOf({ transform: checkedTransformer(ports) }, false)).toContain('[choices: web, tls]');
  for (const transform of [
    transformer(ports),
    checkedTransformer(ports),
    or(range(9), isMember([443])),
  ])
    expect(helpOf({ transform, secret: true })).not.toMatch(/web|443/);
});

test('a validator for one element says which', () => {
  const check = [validator(range(5), { index: 1 }), validator(isMember([7]), { index: 0 })];
  expect(
    defineApp({ options: { sizes: option(t.list(t.int), { check }) } }).help({ width: 100 }),
  ).toContain('[element 2: between 0 and 5] [element 1: one of 7]');
});

test('many sections get a heading each, and a few do not', () => {
  const pair = { on: flag(), off: flag() };
  const few = { quiet: flag(), db: section(pair), log: section(pair) };
  expect(Object.keys(outlineOf({ options: few }))).toEqual(['Options']);
  expect(
    outlineOf({
      options: { ...few, net: section({ tls: section(pair) }), peer: sectionList({ up: flag() }) },
    }),
  ).toEqual({
    Options: ['--quiet', '-h, --help'],
    db: ['--db.on', '--db.off'],
    log: ['--log.on', '--log.off'],
    'net.tls': ['--net.tls.on', '--net.tls.off'],
    peer: ['--peer.N.up'],
  });
});

test("a command's help shows the outer options that it accepts, by the names that reach them", () => {
  const settings = (fallthrough) => ({
    fallthrough,
    config: {},
    options: { verbose: flag({ alias: '-v' }), force: flag(), debug: flag({ hidden: true }) },
    commands: {
      remote: command({
        options: { dry: flag() },
        commands: { add: command({ options: { force: flag(), verify: flag({ alias: '-v' }) } }) },
      }),
    },
  });
  const own = { Options: ['--force', '-v, --verify', '-h, --help'] };
  expect(outlineOf(settings(false), { command: 'remote.add' })).toEqual(own);
  expect(outlineOf(settings(true), { command: 'remote.add' })).toEqual({
    ...own,
    'Options of app remote': ['--dry'],
    'Options of app': ['--verbose', '--config <file>'],
  });
});
