import { command, count, flag, option, positional, secretsSource, section, t } from 'optlayer';
import { describe, expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith, failureOf, parse, warningsOf } from './support/parsing.js';

const raw = String.raw;

describe('arguments', () => {
  const app = appWith(
    {
      tag: option(t.string),
      key: option(t.string, { secret: true }),
      output: option(t.string, { alias: '-o' }),
      size: option(t.tuple(t.string, t.string)),
      dryRun: flag({ alias: '-n' }),
      verbose: count({ alias: '-v' }),
      skip: option(t.list(t.string), { alias: '-s' }),
      labels: option(t.map(t.string)),
      files: positional(t.list(t.string)),
    },
    { config: {} },
  );

  test.each([
    [['--tag', '--dry-run'], { tag: '--dry-run' }, '--tag takes --dry-run as its value'],
    [['--tag', '-nv'], { tag: '-nv' }, '--tag takes -n as its value'],
    [['--tag', '--help'], { tag: '--help' }, '--tag takes --help'],
    [['--tag', '--', 'a'], { tag: '--' }, '--tag takes -- as'],
    [['--tag', '--key=hunter2'], { tag: '--key=hunter2' }, '--tag takes --key as'],
    [['--key', '--dry-run'], { key: '--dry-run' }, '--key takes the name of an option'],
    [['--size', 'a', '-v'], { size: ['a', '-v'] }, '--size takes -v'],
    [['--dry-run', 'false'], { dryRun: true, files: ['false'] }, 'write --dry-run=false'],
    [['-vn', 'No', 'a'], { dryRun: true }, 'write -n=No'],
    [['-n', '0'], { dryRun: true }, 'write -n=VALUE'],
    [['-v', '3'], { verbose: 1 }, 'write -v=VALUE'],
    [['a', '—dry-run'], { files: ['a', '—dry-run'] }, 'looks like --dry-run'],
    [['––key=hunter2'], { key: undefined }, 'looks like --key'],
    [['--skip', 'a', '–v'], { verbose: 0 }, 'looks like -v'],
    [['-output=a'], { output: 'utput=a' }, 'write --output'],
    [['-skip', 'a', '--', 'b'], { skip: ['kip', 'a'] }, 'write --skip'],
    [['-o a.zip'], { output: ' a.zip' }, 'make them two'],
    [['--skip=a', 'b'], { skip: ['a', 'b'] }, 'leaves none for <files>'],
    [['-sa', 'b'], { skip: ['a', 'b'] }, 'leaves none for <files>'],
    [['--labels', '{"q":"a=b"}'], { labels: { '{"q":"a': 'b"}' } }, 'write key=value'],
    [['--skip', 'a', '["b","c"]'], { skip: ['a', '["b","c"]'] }, 'not read as JSON'],
    [['--tag', 'v1\r'], { tag: 'v1\r' }, 'carriage return'],
    [raw`--tag "D:\temp\new"`, { tag: 'D:\temp\new' }, 'use single quotes'],
    [raw`--tag=".\build"`, { tag: '.\build' }, 'use single quotes'],
    [raw`--tag "\\host\temp"`, { tag: '\\host\temp' }, 'use single quotes'],
  ])('%j keeps its reading and warns', (argv, values, cure) => {
    const settings = parse(app, { argv });
    expect(settings.values).toMatchObject(values);
    expect(settings.warnings).toMatchObject([
      { code: 'ambiguous', message: expect.stringContaining(cure), origin: { source: 'argv' } },
    ]);
    expect(settings.warnings[0].message).not.toContain('hunter2');
  });

  test.each([
    '--tag=--dry-run',
    '--tag -1',
    '--tag -',
    '--tag --unknown',
    '--tag -old',
    '--dry-run a.txt',
    '--dry-run=false',
    'false --dry-run',
    '--dry-run -- false —dry-run',
    'notes—old.txt —unknown',
    '-osite.zip',
    '-o utput',
    '"-o= a"',
    '--skip a b',
    '--skip=a --skip=b',
    '--skip=a b -- c',
    'c --skip=a b',
    '--labels=a=1 b=2',
    `--labels 'q={"a":1}'`,
    '--skip [a,b]',
    raw`--tag "D:\\temp\\new"`,
    raw`--tag 'D:\temp\new'`,
    raw`--tag "one\ntwo"`,
    raw`--tag "Note:\nthis"`,
  ])('%s is quiet', (argv) => {
    expect(parse(app, { argv }).warnings).toEqual([]);
  });

  test('a word that suits its positional, or names a command, is no value for the flag', () => {
    const options = { force: flag(), state: positional(t.choice(['on', 'off'])) };
    expect(parse(appWith(options), { argv: '--force off' }).warnings).toEqual([]);
    const commands = { off: command() };
    expect(
      parse(appWith({ force: flag() }, { commands }), { argv: '--force off' }).warnings,
    ).toEqual([]);
  });

  test('a doubt is told once, however often it comes', () => {
    const argv = Array.from({ length: 50_000 }, () => ['-n', 'false']).flat();
    expect(parse(app, { argv }).warnings).toHaveLength(1);
  });
});

test('an opposite is not suggested as if it were the same', () => {
  const options = {
    lock: flag({ default: true }),
    color: flag({ alias: '!--plain' }),
    noCache: flag(),
    include: option(t.string),
  };
  const app = appWith(options, { env: { prefix: 'APP' } });
  const told = ['--no-lock', '--no-color', '--exclude', '--lokc'].map(
    (argv) => failureOf(app, { argv }).issues[0].message,
  );
  expect(told).toEqual([
    'unknown option --no-lock: write --lock=false',
    'unknown option --no-color: write --plain',
    'unknown option --exclude; there is only its opposite, --include',
    'unknown option --lokc; did you mean --lock?',
  ]);
  expect(warningsOf(parse(app, { env: { APP_NO_LOCK: '1' }, text: 'no-lock = true' }))).toEqual([
    'unknown variable APP_NO_LOCK; there is only its opposite, APP_LOCK',
    'unknown key no-lock; there is only its opposite, lock',
  ]);
});

describe('variables', () => {
  const options = {
    host: option(t.string),
    port: option(t.int),
    token: option(t.string, { secret: true }),
    proxy: option(t.string, { env: 'HTTP_PROXY' }),
    rooms: option(t.list(t.string)),
    labels: option(t.map(t.string)),
  };
  const app = appWith(options, { env: { prefix: 'APP', dotenv: true } });
  const from = (env, files) => parse(app, { env, cwd: folderWith(files) });

  test.each([
    ['APP_HOST', '"db"', 'is in quotes'],
    ['APP_HOST', "'db'", 'is in quotes'],
    ['APP_HOST', 'db\r', 'carriage return'],
    ['APP_HOST', 'db\n', 'line break'],
    ['APP_HOST', 'db ', 'white space'],
    ['APP_HOST', '\ufeffdb', 'byte order mark'],
    ['APP_HOST', 'db # the main one', 'comment'],
    ['APP_TOKEN', '"hunter2"', 'the value is in quotes'],
    ['APP_ROOMS', '"a,b"', 'is in quotes'],
    ['APP_ROOMS', 'blue\nred\n', 'several lines'],
    ['APP_ROOMS', 'https://a.test/ https://b.test/', 'spaces between'],
    ['APP_ROOMS', 'db1:5432 db2:5432', 'spaces between'],
    ['APP_ROOMS', 'a;b', 'semicolons'],
    ['APP_ROOMS', '/usr/lib:/lib', 'colons'],
    ['APP_HOST', '“db”', 'typographic quotes'],
    ['APP_ROOMS', '"a,b",c', 'write it as ["a", "b"]'],
    ['APP_ROOMS', "a, 'b'", 'write it as ["a", "b"]'],
    ['APP_ROOMS', '[::1]', 'lost its brackets'],
    ['APP_LABELS', 'a="1",b="2"', 'write it as {"key": "value"}'],
    ['APP_LABELS', '"a=1,b=2"', 'quotes'],
    ['APP_LABELS', 'a=1 b=2', 'put commas between the pairs'],
    ['app_host', 'db', 'did you mean APP_HOST?'],
    ['APP-HOST', 'db', 'did you mean APP_HOST?'],
    ['http_proxy', 'p', 'did you mean HTTP_PROXY?'],
  ])('%s=%j warns', (name, text, cause) => {
    const warnings = warningsOf(from({ [name]: text }));
    expect(warnings).toEqual([expect.stringContaining(cause)]);
    expect(warnings[0]).toContain(name);
    expect(warnings[0]).not.toContain('hunter2');
  });

  test.each([
    { APP_HOST: 'the "old" one' },
    { APP_HOST: '"a" and "b"' },
    { APP_HOST: '> ' },
    { APP_HOST: 'issue #3' },
    { APP_HOST: '-----BEGIN-----\nabc\n-----END-----\n' },
    { APP_PORT: '80\r' },
    { APP_ROOMS: 'Blue Room,Red Room\r' },
    { APP_ROOMS: 'a,\nb' },
    { APP_ROOMS: 'text/html;q=0.9' },
    { APP_ROOMS: raw`["a\nb", "c;d"]` },
    { APP_LABELS: '{"a": "1 b=2"}' },
    { APP_ROOMS: `the "old" one,5",Ann's,Bob's` },
    { APP_ROOMS: '[::1],[::2]' },
    { APP_ROOMS: '["[::1]"]' },
    { APP_ROOMS: '[a]' },
    { APP_LABELS: 'q={"a":1}' },
    { APP_LABELS: 'a=1,b=2' },
    { app_theme: 'dark' },
    { http_proxy: 'p', HTTP_PROXY: 'p' },
  ])('%j is quiet', (env) => {
    expect(from(env).warnings).toEqual([]);
  });

  test('a value that loses is not doubted', () => {
    expect(parse(app, { env: { APP_HOST: '"a"' }, argv: `--host '"b"'` }).warnings).toEqual([]);
  });

  test('a .env file says itself where a value ends, but not where its elements do', () => {
    expect(from({}, { '.env': `APP_HOST='"db" '\n` }).warnings).toEqual([]);
    const { warnings } = from({}, { '.env': 'app_host=db\nAPP_ROOMS="blue\nred"\n' });
    expect(warnings.map(({ origin }) => origin.line)).toEqual([1, 2]);
  });

  test('mounted secrets are doubted without being shown', () => {
    const cwd = folderWith({
      'run/token': '"hunter2"\n',
      'run/rooms': 'a\nb\n',
      'run/host': 'db\r\n',
    });
    expect(warningsOf(parse(app, { cwd, sources: [secretsSource('run')] }))).toEqual([
      expect.stringMatching(/token: the value is in quotes/),
      expect.stringMatching(/rooms: the value is read as one element/),
    ]);
    expect(warningsOf(parse(app, { cwd, env: { APP_TOKEN_FILE: 'run/token' } }))).toEqual([
      expect.stringMatching(/^APP_TOKEN_FILE: the value is in quotes/),
    ]);
  });
});

test("merge: 'replace' takes a map whole from the highest layer", () => {
  const limits = option(t.map(t.int), { merge: 'replace', default: { d: 0 } });
  const app = appWith({ limits });
  expect(parse(app).values.limits).toEqual({ d: 0 });
  const settings = parse(app, { text: 'limits = { x = 1 }', argv: '--limits y=2 --limits z=3' });
  expect(settings.values.limits).toEqual({ y: 2, z: 3 });
  expect(settings.explanation().values[0]).toMatchObject({ overrode: { length: 2 }, merged: [] });
  expect(parse(app, { text: settings.configToStr() }).values).toEqual(settings.values);
});

describe('separators, quotes and brackets', () => {
  const app = appWith(
    {
      host: option(t.string),
      tags: option(t.list(t.string)),
      pair: option(t.tuple(t.string, t.string)),
      ints: option(t.list(t.int)),
      colors: option(t.list(t.choice(['red', 'blue']))),
      map: option(t.map(t.string)),
      limits: option(t.map(t.int)),
      j: option(t.json),
      db: section({ host: option(t.string) }),
    },
    { env: { prefix: 'A', dotenv: true } },
  );
  const from = ({ dotenv, ...input }) =>
    parse(app, dotenv ? { cwd: folderWith({ '.env': dotenv }) } : input);
  const ini = (text) => ({ text, name: 'a.ini' });
  const json = (text) => ({ text, name: 'a.json' });

  test.each([
    [{ dotenv: 'A_TAGS="a","b","c"' }, { tags: ['a"', '"b"', '"c'] }, 'first and last quote'],
    [{ dotenv: `A_TAGS='"a,b",c'` }, { tags: ['"a', 'b"', 'c'] }, 'group nothing'],
    [{ dotenv: `A_MAP='a="1",b="2"'` }, { map: { a: '"1"', b: '"2"' } }, 'group nothing'],
    [{ dotenv: 'A_PAIR=a,"b"' }, { pair: ['a', '"b"'] }, 'group nothing'],
    [{ dotenv: 'A_HOST=“a”' }, { host: '“a”' }, 'typographic quotes'],
    [{ dotenv: 'A_HOST="a";' }, { host: '"a";' }, 'text after its closing quote'],
    [{ dotenv: 'A_HOST="a' }, { host: '"a' }, 'not closed'],
    [{ dotenv: 'A_HOST=\n"x"' }, { host: 'x' }, 'quoted text below'],
    [{ dotenv: "A_HOST= \n\n 'x\ny'\nA_TAGS=a" }, { host: 'x\ny', tags: ['a'] }, 'text below'],
    [{ argv: '--map a=1,b=2' }, { map: { a: '1,b=2' } }, 'an argument of its own'],
    [{ env: { A_INTS: '1,000' } }, { ints: [1, 0] }, 'thousands'],
    [{ text: 'ints = 2,500,000' }, { ints: [2, 500, 0] }, 'thousands'],
    [{ text: 'tags = [::1]' }, { tags: ['::1'] }, 'lost its brackets'],
    [ini('host := a'), { host: '= a' }, 'only the first sign'],
    [{ text: 'host == a' }, { host: '= a' }, 'only the first sign'],
    [ini('host => a'), { host: '> a' }, 'only the first sign'],
    [{ env: { A_J: '{"a":1' } }, { j: '{"a":1' }, 'not valid JSON'],
    [{ argv: ['-j', '{a:1}'] }, { j: '{a:1}' }, 'not valid JSON'],
    [{ env: { A_J: '[1,2' } }, { j: '[1,2' }, 'not valid JSON'],
    [json('{"j":{"a":1e400}}'), { j: { a: '1e400' } }, 'too large'],
    [{ env: { A_J: '[-1e400]' } }, { j: ['-1e400'] }, 'too large'],
  ])('%j is %j, with a warning', (input, values, cause) => {
    const settings = from(input);
    expect(settings.values).toMatchObject(values);
    expect(warningsOf(settings)).toEqual([expect.stringContaining(cause)]);
  });

  test.each([
    { dotenv: 'A_TAGS=["a","b"]\nA_J="{"a":"b","c":1}"\nA_HOST="“a”"' },
    { dotenv: 'A_HOST=\nA_TAGS="a,b"' },
    { argv: '--map a=1,2 dn=cn=x,dc=y --map.b 1,c=2' },
    { env: { A_INTS: '80,443,1000,0' } },
    ini('host = = a'),
    { text: 'host = [::1]\nj = inf' },
    ...['{name}', '[::1]', '[INFO] up', '"{\\"a\\":1"', '1e300'].map((A_J) => ({ env: { A_J } })),
  ])('%j is quiet', (input) => {
    expect(from(input).warnings).toEqual([]);
  });

  test.each([
    [ini('tags += a'), '+= is no separator'],
    [{ text: 'tags+=a' }, '+= is no separator'],
    [ini('host ?= a'), '?= is no separator'],
    [json('{"db.host":"h"}'), 'nest what follows it under db'],
    [{ text: '"map.a" = "h"' }, 'nest what follows it under map'],
  ])('%j is told its cause', (input, cause) => {
    const told = warningsOf(from(input));
    expect(told).toContainEqual(expect.stringContaining(cause));
    expect(told.join()).not.toContain('blank');
  });

  test.each([
    [{ argv: '--ints 1,2' }, /each element as an argument of its own; in one number/],
    [{ argv: '--colors red,blue' }, /each element as an argument of its own$/],
    [{ argv: '--limits a=1,b=2' }, /each pair as an argument/],
    [{ env: { A_INTS: '1 2' } }, /put commas between the elements/],
    [{ argv: '--ints 1,x' }, /not an integer/],
  ])('%j is refused with its cure', (input, cure) => {
    expect(failureOf(app, input).issues[0].message).toMatch(cure);
  });
});
