import { option, section, sectionList, t } from 'optlayer';
import { configparser, phpIni, properties, systemd } from 'optlayer/dialects';
import { yaml } from 'optlayer/yaml';
import { describe, expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith, failureOf, parse, warningsOf } from './support/parsing.js';

const raw = String.raw;
const list = option(t.list(t.string));
const app = appWith({ s: section({ v: list, text: option(t.string) }) });
const read = (format, text) => parse(app, { text, format: format?.() });

test.each([
  [phpIni, '[s]\nv = "a,b"\n', ['a,b'], /one element.*key\[\]/],
  [configparser, '[s]\nv =\n  a  # first\n  b\n', ['a  # first', 'b'], /comment on a line/],
  [properties, 's.v=*.{js,ts}\n', ['*.{js', 'ts}'], /inside braces/],
  [configparser, '[s]\nv = ruff>=1.2,<2\n', ['ruff>=1.2', '<2'], /range of versions/],
  [yaml, 's:\n  v:\n    a\n    b\n', ['a b'], /dash and a space/],
  [yaml, 's:\n  v: |\n    a\n    b\n', ['a\nb\n'], /dash and a space/],
  [yaml, 's:\n  v:\n    - a\n      - b\n', ['a - b'], /align the dash/],
])('%o warns of a list that may not be divided as meant: %j', (format, text, v, cause) => {
  const settings = read(format, text);
  expect(settings.values.s.v).toEqual(v);
  expect(warningsOf(settings)).toEqual([expect.stringMatching(cause)]);
});

test.each([
  [phpIni, '[s]\nv[] = "a,b"\ntext = "a,b"\n'],
  [configparser, '[s]\nv =\n  ruff>=1.2,<2\n  a#b\ntext = a # b\n'],
  [undefined, '[s]\nv = ["*.{js,ts}"]\n'],
  [yaml, 's:\n  v: a,\n    b\n  text: a\n    b\n'],
])('%o is quiet about %j', (format, text) => {
  expect(warningsOf(read(format, text))).toEqual([]);
});

describe('the words of a systemd line', () => {
  const unit = appWith({
    service: section({
      environment: option(t.map(t.string)),
      readWritePaths: list,
      bindPaths: list,
    }),
  });
  const input = (line) => ({ text: `[Service]\n${line}\n`, format: systemd() });

  test.each([
    ['Environment=A=1 B=2', { environment: { A: '1', B: '2' } }],
    [`Environment="A=a b" 'B=c"d'`, { environment: { A: 'a b', B: 'c"d' } }],
    [raw`Environment=A="a\tb\x41"`, { environment: { A: 'a\tbA' } }],
    ['BindPaths=/a /b', { bindPaths: ['/a', '/b'] }],
    ['ReadWritePaths=/a "/b c"', { readWritePaths: ['/a', '/b c'] }],
  ])('%s', (line, service) => {
    const settings = parse(unit, input(line));
    expect(settings.values.service).toMatchObject(service);
    expect(warningsOf(settings)).toEqual([]);
    const text = settings.configToStr({ format: systemd() });
    expect(parse(unit, { text, format: systemd() }).values).toEqual(settings.values);
  });

  test.each([
    ['Environment="A=1', /not closed/],
    [raw`Environment=A=\q`, /escape/],
  ])('%s is refused', (line, cause) => {
    expect(failureOf(unit, input(line)).issues).toMatchObject([
      { message: expect.stringMatching(cause), origin: { line: 2 } },
    ]);
  });
});

test('blanks around the pieces of a key=value are trimmed in a file, and told of elsewhere', () => {
  const maps = appWith(
    { s: section({ extras: option(t.map(t.list(t.string))) }), limits: option(t.map(t.int)) },
    { env: { prefix: 'APP' } },
  );
  const text = '[s]\nextras =\n  test = pytest, cov\n';
  const settings = parse(maps, { text, format: configparser(), env: { APP_LIMITS: 'a = 1,b=2' } });
  expect(settings.values.s.extras).toEqual({ test: ['pytest', 'cov'] });
  expect(warningsOf(settings)).toEqual([expect.stringMatching(/"a = 1" has a blank before its =/)]);
});

test.each([
  ['a.properties', '[s]\nv = a\nv = b\n', /replaces those of its key.*properties\(\)/],
  ['a.properties', '[s]\ntext = "a"\n', /quotes are part of a value.*properties\(\)/],
  ['a.service', '[s]\nv=a\nv=\nv=b\n', /replaces those of its key.*systemd\(\)/],
])('%s with no format named warns of %j', (name, text, cause) => {
  expect(warningsOf(parse(app, { text, name }))).toEqual([expect.stringMatching(cause)]);
});

test('a header inside a block of YAML does not make the file INI', () => {
  const both = appWith(
    { template: option(t.string), db: section({ host: option(t.string) }) },
    { config: { formats: [yaml()] } },
  );
  const { values } = parse(both, { text: 'template: |\n  [db]\n  host = a\n', name: '.apprc' });
  expect(values).toEqual({ template: '[db]\nhost = a\n', db: {} });
});

describe('slips of other languages', () => {
  const wide = appWith(
    {
      v: list,
      dn: option(t.list(t.string), { delimiter: '|' }),
      env: option(t.map(t.string)),
      data: option(t.json),
      site: option(t.url),
      dir: option(t.path),
      hosts: option(t.list(t.string), { default: ['a', 'b'] }),
      peer: sectionList({ url: option(t.string) }, { default: [{ url: 'a' }] }),
      db: section({ a: option(t.int), b: option(t.int), allowedHosts: list }),
      tls: section({ cert: option(t.string) }, { optional: true }),
    },
    { env: { prefix: 'APP' } },
  );
  const inYaml = (text) => ({ text, format: yaml() });

  test.each([
    [{ text: 'dn = New York|Los Angeles' }, /as well as at \|/],
    [{ text: 'v = a@x; b@x' }, /keep the semicolons/],
    [{ text: 'v = [\n"a",\n// "b",\n]' }, /starts no comment/],
    [{ text: 'v = "a" // main' }, /starts no comment/],
    [{ text: '[env]\n// DEBUG = "1"' }, /starts no comment/],
    [{ text: '[env]\nCFLAGS += -O2' }, /has \+ in its key/],
    [{ text: '[env]\nexport A=1' }, /has export in its key/],
    [{ text: '[env]\nURL =\n  http://x/?a=b' }, /not as a continuation/],
    [{ text: '[data]\non = false,' }, /ends in a comma/],
    [{ text: '[data]\nmode = "fast",' }, /makes this value a list/],
    [{ text: '[[db]]\na = 1\n[[db]]\nb = 1' }, /read as one/],
    [{ text: 'v=["a", "b"]', format: properties() }, /keep the brackets/],
    [inYaml('env:\n- name: A\n  value: b'), /two keys name and value/],
    [inYaml('db:\n  <<: { allowed_hosts: [a] }\n  allowed-hosts: [b]'), /spelled another way/],
    [{ env: { APP_V: raw`["C:\temp"]` } }, /Windows path/],
    [{ env: { APP_V: '~/a:~/b' } }, /colons between paths/],
    [{ env: { APP_SITE: 'https://h/api # prod' } }, /keeps what follows #/],
    [{ text: 'env = a="b", c=d' }, /has quotes/],
    [{ text: 'tls.cert = a // main' }, /starts no comment/],
    [{ text: 'v=["a"]', format: properties() }, /not read as JSON/],
    [{ text: 'v=[a, b]', format: properties() }, /keep the brackets/],
    [{ text: 'v=requests[socks,http]', format: properties() }, /inside brackets/],
    [{ env: { APP_V: 'a,b # prod' } }, /keeps what follows #/],
    [{ env: { APP_SITE: 'db://u:P@ss#1@h/x' } }, /password as the host/],
    [{ text: 'dir = "-/etc/app"' }, /starts with a dash/],
    [{ text: 'dir = "%h/app"' }, /starts with a variable/],
    [{ text: 'hosts.0 = "z"' }, /replaces the whole list/],
    [{ text: 'peer.url = "z"' }, /replaced by this one element/],
    [{ text: 'data."a.b" = 1', argv: '--data.a.b 2' }, /divided at each dot/],
    [{ env: { APP_DN: 'a| b' } }, /starts with a blank/],
    [inYaml('env: a=1 b=2'), /one key and its value/],
    [{ env: { APP_TLS: 'true' } }, /set APP_TLS_CERT/],
  ])('%j is warned of', (input, cause) => {
    expect(warningsOf(parse(wide, input))).toEqual([expect.stringMatching(cause)]);
  });

  test.each([
    'dn = a | b',
    raw`tls.cert = "Q:\n{question}"`,
    'dn = "New York|Los Angeles"',
    'v = [//host/share]',
    '[env]\nA+ = 4\nexport A = "1"',
  ])('%j is not', (text) => expect(warningsOf(parse(wide, { text }))).toEqual([]));
});

test('a list that .env takes from a variable is warned of', () => {
  const expanding = appWith({ v: list }, { env: { prefix: 'APP', dotenv: true, expand: true } });
  const cwd = folderWith({ '.env': 'APP_V=${BASE},c\n' });
  expect(warningsOf(parse(expanding, { cwd, env: { BASE: 'a,b' } }))).toEqual([
    expect.stringContaining('comma from a variable'),
  ]);
});

test('a quoted comma in a key of a PHP map is quiet', () => {
  const maps = appWith({ m: option(t.map(t.string)) });
  expect(warningsOf(parse(maps, { text: 'm.accept = "a,b"', format: phpIni() }))).toEqual([]);
});
