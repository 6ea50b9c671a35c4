import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { node, projectWith, ROOT } from './support/processes.js';

const APP = `
  import { command, defineApp, option, section, sectionList, t } from 'optlayer';
  export default defineApp({
    name: 'site',
    config: { default: 'site.toml', profile: 'profile' },
    env: { prefix: 'SITE' },
    options: {
      port: option(t.int, { default: 80, description: 'Port' }),
      data: option(t.path),
      tags: option(t.list(t.string)),
      profile: option(t.string),
      peer: sectionList({ host: option(t.string), weight: option(t.int) }),
      db: section({ poolSize: option(t.int), url: option(t.string, { required: true, secret: true }) }),
    },
    commands: { build: command({ options: { jobs: option(t.int) } }) },
  });`;

function project(files) {
  const cwd = projectWith({ 'app.js': APP, ...files });
  const optlayer = (line, env) =>
    node([join(ROOT, 'dist/cli.js'), ...line.split(' '), '--app', 'app.js'], { cwd, env });
  return Object.assign(optlayer, { read: (name) => readFileSync(join(cwd, name), 'utf8') });
}

test('check looks at all of each file, and at nothing else', () => {
  const optlayer = project({
    'good.toml': 'port = 1',
    'bad.toml': 'prot = 1\n[build]\njobs = "x"\n[profile.dev]\nport = "y"',
  });
  expect(optlayer('check good.toml', { SITE_PORT: 'x' })).toMatchObject({
    status: 0,
    stdout: 'good.toml: ok\n',
  });
  expect(optlayer('check good.toml --complete').status).toBe(106);
  const { status, stdout } = optlayer('check good.toml bad.toml none.toml --json');
  expect([status, JSON.parse(stdout).map(({ issues }) => issues.map(({ code }) => code))]).toEqual([
    109,
    [[], ['extras', 'conversion', 'conversion'], ['file']],
  ]);
});

test('init writes a file that passes, and replaces none', () => {
  const optlayer = project();
  expect([
    optlayer('init a.ini').status,
    optlayer('check a.ini').status,
    optlayer('init a.ini').status,
  ]).toEqual([0, 0, 103]);
  expect(optlayer.read('a.ini')).toContain('; Port\n');
});

test('get and explain see every layer, and guard secrets', () => {
  const optlayer = project({
    'site.toml': 'tags = ["a"]\nbuild.jobs = 3\n[db]\npool-size = 2\nurl = "hush"',
  });
  const got = (key) => optlayer(`get ${key}`, { SITE_PORT: '1' }).stdout;
  expect(
    ['port', 'tags', 'db.pool-size', 'build.jobs', 'db.url', 'db', 'db.url --secrets'].map(got),
  ).toEqual(['1\n', '["a"]\n', '2\n', '3\n', '', '', 'hush\n']);
  expect([optlayer('get data').status, optlayer('get prot').status]).toEqual([1, 109]);
  expect(optlayer('explain').stdout).toMatch(/db\.url +\*\*\* +site\.toml:5/);
});

test('set reads its value by the type, and keeps the rest', () => {
  const optlayer = project({ 'site.toml': '# kept\nport = 1\n' });
  expect(
    ['set db.poolSize 0x10', 'set tags a b', 'set data ./x', 'set port --unset', 'set port x'].map(
      (line) => optlayer(line).status,
    ),
  ).toEqual([0, 0, 0, 0, 104]);
  expect(optlayer.read('site.toml')).toBe(
    '# kept\ntags = ["a", "b"]\ndata = "./x"\n\n[db]\npool-size = 16\n',
  );
});

test('set edits where the value is read from, and says so', () => {
  const optlayer = project({
    'site.toml': 'port = 1\n\n[profile.dev]\nport = 2\n',
    'other.json': '{ "port": 3 }\n',
  });
  expect([
    optlayer('set port 4', { SITE_CONFIG: 'other.json' }).stdout,
    optlayer('set port=5', { SITE_PROFILE: 'dev' }).stdout,
    optlayer('set data x', { SITE_PROFILE: 'dev' }).stdout,
  ]).toEqual([
    'port is set in other.json\n',
    'port is set in site.toml, profile dev\n',
    'data is set in site.toml\n',
  ]);
  expect([optlayer.read('site.toml'), optlayer.read('other.json')]).toEqual([
    'port = 1\ndata = "x"\n\n[profile.dev]\nport = 5\n',
    '{ "port": 4 }\n',
  ]);
  expect(optlayer('set port 1', { SITE_PORT: '9' })).toMatchObject({
    stdout: 'port is unchanged in site.toml\n',
    stderr: expect.stringContaining('SITE_PORT'),
  });
});

test.each([
  'db.url=hush',
  'db.ulr=hush',
  'hush db.url',
  'db.url --hush',
  'db.url:hush',
  'db.url a hush',
])('set %s does not repeat the secret', (line) => {
  const { status, stdout, stderr } = project()(`set ${line}`);
  expect([status === 0, stdout + stderr]).toEqual([
    line === 'db.url=hush',
    expect.not.stringContaining('hush'),
  ]);
});

test('set edits an included file only for a key that it gives', () => {
  const optlayer = project({
    'app.js': APP.replace('config: {', "config: { include: 'include',"),
    'site.toml': 'include = "base.toml"\n',
    'base.toml': 'port = 1\n[[peer]]\nhost = "a"\n',
  });
  expect(
    ['port 2', 'peer.0.weight 3', 'data x'].map((line) => optlayer(`set ${line}`).stdout),
  ).toEqual([
    'port is set in base.toml\n',
    'peer.0.weight is set in base.toml\n',
    'data is set in site.toml\n',
  ]);
});

test('convert keeps what profiles mean', () => {
  const optlayer = project({
    'a.ini': 'profile = dev\n[profile.dev]\nport = 1',
    'b.toml': '[[peer]]\nhost = "a"\n[profile.dev.peer.0]\nweight = 2',
  });
  expect(JSON.parse(optlayer('convert a.ini --to json').stdout)).toEqual({
    Profile: 'dev',
    profile: { dev: { port: 1 } },
  });
  expect(JSON.parse(optlayer('convert b.toml --to json').stdout).profile).toEqual({
    dev: { peer: { 0: { weight: 2 } } },
  });
});

test('convert loses no key', () => {
  const optlayer = project({
    'a.ini': 'data = x\n[build]\njobs = 2\n[profile.dev]\nport = 1',
    'b.ini': 'db.url = hush',
    'c.ini': 'other = 1',
  });
  expect(JSON.parse(optlayer('convert a.ini --to json').stdout)).toEqual({
    data: 'x',
    build: { jobs: 2 },
    profile: { dev: { port: 1 } },
  });
  expect(optlayer('convert b.ini --to toml')).toMatchObject({
    stdout: '',
    stderr: expect.stringContaining('--secrets'),
  });
  expect(optlayer('convert b.ini --to toml --secrets').stdout).toBe('[db]\nurl = "hush"\n');
  expect(optlayer('convert c.ini --to toml').status).toBe(109);
});

test('diff compares meanings across formats, under each profile, and masks secrets', () => {
  const cwd = projectWith({
    'app.mjs': `import { command, defineApp, option, sectionMap, t } from 'optlayer';
      export default defineApp({
        config: { profile: 'stage' },
        commands: { go: command({ options: { steps: option(t.int) } }) },
        options: {
          stage: option(t.string), wait: option(t.duration, { default: 5 }), tags: option(t.set(t.string)),
          token: option(t.string, { secret: true }), labels: option(t.map(t.int)), hosts: sectionMap({ port: option(t.int) }),
        },
      });`,
    'a.toml':
      'wait = "60s"\ntags = ["x", "y"]\ntoken = "hush1"\nlabels = { a = 1, b = 2 }\n[profile.dev]',
    'same.json':
      '{"wait":"1m","tags":["y","x"],"token":"hush1","labels":{"b":2,"a":1},"profile":{"dev":{}}}',
    'b.ini':
      'wait = 1m\ntags = x y\ntoken = hush2\nlabels.a = 1\nhosts.web.port = 1\ngo.steps = 2\n[profile.dev]\nwait = 1s',
  });
  const diff = (...args) =>
    node([join(ROOT, 'dist/cli.js'), '--app', 'app.mjs', 'diff', ...args], { cwd });
  expect(diff('a.toml', 'same.json')).toMatchObject({ status: 0, stdout: '' });
  const { status, stdout } = diff('a.toml', 'b.ini');
  expect([status, ...stdout.trimEnd().split('\n')]).toEqual([
    1,
    'token: *** -> ***',
    'labels.b: 2 -> (unset)',
    'hosts: [] -> [web]',
    'go.steps: (unset) -> 2',
    'hosts.web.port: (unset) -> 1',
    'wait under dev: 1m -> 1s',
  ]);
  expect(JSON.parse(diff('a.toml', 'b.ini', '--json', '--secrets').stdout)[0]).toEqual({
    path: 'token',
    from: 'hush1',
    to: 'hush2',
  });
  expect(diff('a.toml', 'none.toml').status).toBe(103);
});

test('schema, docs and completion print their texts', () => {
  const optlayer = project();
  expect(JSON.parse(optlayer('schema').stdout).title).toBe('site');
  expect(optlayer('docs').stdout).toContain('`--db.pool-size`');
  expect(optlayer('docs --env').stdout).toContain('\nSITE_DB_URL=\n');
  expect(optlayer('completion fish').stdout).toContain("complete -c 'site'");
});

test('a module without an app is a clear error', () => {
  expect(project({ 'app.js': 'export const x = 1;' })('schema')).toMatchObject({
    status: 103,
    stderr: expect.stringContaining('exports no app'),
  });
});

test('a module that parses as it loads is told apart from a wrong command line', () => {
  const source = "import { defineApp } from 'optlayer'; defineApp().parseOrExit();";
  expect(project({ 'app.js': source })('schema')).toMatchObject({
    status: 109,
    stderr: expect.stringContaining('app.js exited while it was loaded'),
  });
});

test('check and diff follow includes and variables, and convert carries them over', () => {
  const config = "config: { include: 'include', expand: true, formats: [yaml()],";
  const optlayer = project({
    'app.js': `import { yaml } from 'optlayer/yaml';${APP.replace('config: {', config)}`,
    'a.toml': 'include = "b.yaml"\nport = "${PORT}"\ntags = ["${A:-x}", \'${B}\']\n',
    'b.yaml': 'db:\n  pool-size: ${SIZE:-1}\n',
  });
  expect([
    optlayer('check a.toml').status,
    optlayer('check a.toml', { SIZE: 'x' }).status,
    optlayer('init new.yml').status,
    optlayer('convert a.toml --to xml').status,
  ]).toEqual([0, 104, 0, 104]);
  expect(optlayer('diff a.toml b.yaml', { PORT: '80' }).stdout).toMatch(/^tags: [^\n]*\n$/);
  expect(optlayer('diff a.toml b.yaml').status).toBe(106);
  expect(optlayer.read('new.yml')).toContain('port: 80');
  expect(JSON.parse(optlayer('convert a.toml --to json', { PORT: '1' }).stdout)).toEqual({
    include: ['b.yaml'],
    port: '${PORT}',
    tags: ['${A:-x}', '$${B}'],
  });
});

test("check takes a variant's key that a profile uses, and convert keeps a variable's type or refuses", () => {
  const optlayer = project({
    'app.js': `import { defineApp, option, t, variant } from 'optlayer';
      export default defineApp({
        config: { profile: 'stage', expand: true },
        options: { stage: option(t.string), data: option(t.json), st: variant('kind', { disk: {}, s3: { bucket: option(t.string) } }) },
      });`,
    'used.toml': 'st = { kind = "disk", bucket = "b" }\nprofile.p.st.kind = "s3"',
    'unused.toml': 'st = { kind = "disk", bucket = "b" }\n[profile.p]',
    'open.ini': 'data.n = ${N:-4}',
  });
  const lines = ['check used.toml', 'check unused.toml', 'convert open.ini --to json'];
  expect(lines.map((line) => optlayer(line).status)).toEqual([0, 109, 104]);
});

test('set counts a size as the file does', () => {
  const optlayer = project({
    'app.js': `import { defineApp, option, t } from 'optlayer';
      import { phpIni } from 'optlayer/dialects';
      export default defineApp({ config: { default: 'php.ini', format: phpIni() }, options: { memoryLimit: option(t.size) } });`,
    'php.ini': 'memory_limit = 128M\n',
  });
  expect(optlayer('set memoryLimit 512M').status).toBe(0);
  expect(optlayer.read('php.ini')).toBe('memory_limit = 512M\n');
});

const LAYERED = `
  import { defineApp, option, sectionList, t, variant } from 'optlayer';
  const record = { host: option(t.string), weight: option(t.int) };
  export default defineApp({
    name: 'site',
    config: { files: ['low.toml', 'high.toml'], expand: true },
    env: { prefix: 'SITE' },
    options: {
      more: sectionList(record, { merge: 'append' }),
      peer: sectionList(record, { default: [{ host: 'a' }, { host: 'b' }] }),
      data: option(t.json),
      store: variant('kind', { disk: { size: option(t.string) }, s3: { size: option(t.int) } }),
    },
  });`;

test('set counts elements as the app does, and keeps those of other layers', () => {
  const [low, high] = ['a', 'b'].map((host) => `[[more]]\nhost = "${host}"\n`);
  const optlayer = project({ 'app.js': LAYERED, 'low.toml': low, 'high.toml': high });
  for (const key of [
    'more.1.weight',
    'more.0.weight',
    'more.2.weight',
    'peer.1.weight',
    'peer.0.weight',
  ])
    expect(optlayer(`set ${key} ${key[5]}`).stderr).toBe('');
  const [more, peer] = ['more', 'peer'].map((key) => JSON.parse(optlayer(`get ${key}`).stdout));
  const both = [
    { host: 'a', weight: 0 },
    { host: 'b', weight: 1 },
  ];
  expect([more, peer]).toEqual([[...both, { weight: 2 }], both]);
  expect(optlayer('set peer.3.weight 1').stderr).toContain('the next index is 2');
});

test('set finds the file of a key inside free-form data, and the chosen variant', () => {
  const optlayer = project({
    'app.js': LAYERED,
    'low.toml': '[data.a]\nx = 1\nl = [{ k = 1 }]\n',
    'high.toml': '[data.a]\ny = 1\n',
  });
  expect(['x', 'l.0.k', 'z'].map((key) => optlayer(`set data.a.${key} 2`).stdout)).toEqual([
    'data.a.x is set in low.toml\n',
    'data.a.l.0.k is set in low.toml\n',
    'data.a.z is set in high.toml\n',
  ]);
  expect(optlayer('set data.m.0 2', { SITE_DATA: '{"m":[1]}' }).stderr).toContain('whole array');
  optlayer('set store.size 5', { SITE_STORE_KIND: 's3' });
  expect(optlayer.read('high.toml')).toContain('size = 5\n');
});

test('convert keeps what a file means beside other layers, or refuses', () => {
  const optlayer = project({
    'app.js': LAYERED,
    'patch.toml': '[peer.1]\nweight = 2\n',
    'open.toml': '[store]\nkind = "${KIND:-disk}"\nsize = "5"\n',
  });
  expect(JSON.parse(optlayer('convert patch.toml --to json').stdout)).toEqual({
    peer: { 1: { weight: 2 } },
  });
  expect(optlayer('convert open.toml --to json').stderr).toContain('convert it by hand');
});

test('set --unset leaves no element to the wrong layer', () => {
  const optlayer = project({
    'site.toml':
      '[[peer]]\nhost = "a"\n[db]\nurl = "a"\n[profile.dev.db]\nurl = "b"\n[[profile.dev.peer]]\nhost = "b"\n',
  });
  const dev = { SITE_PROFILE: 'dev' };
  expect(optlayer('set --unset peer.0', { SITE_PEER_0_WEIGHT: '1' }).stderr).toContain(
    'SITE_PEER_0_WEIGHT',
  );
  expect(optlayer('set --unset db', dev).stdout).toBe(
    'db is removed from site.toml, profile dev\n',
  );
  optlayer('set --unset peer.0', dev);
  expect(optlayer('get peer', dev).stdout).toBe('[]\n');
});

test("set writes a member of the variant that a variable chooses over the file's", () => {
  const app = LAYERED.replace('s3: {', 's3: { bucket: option(t.string),');
  const optlayer = project({ 'app.js': app, 'low.toml': 'store.kind = "disk"\n', 'high.toml': '' });
  optlayer('set store.bucket b', { SITE_STORE_KIND: 's3' });
  expect(optlayer.read('low.toml')).toBe('store.kind = "disk"\nstore.bucket = "b"\n');
});

test("set --unset moves no profile's change to another element, and tells what stays", () => {
  const peers = '[[peer]]\nhost = "a"\n[[peer]]\nhost = "b"\n';
  const optlayer = project({ 'site.toml': `${peers}[profile.dev.peer.1]\nweight = 1\n` });
  expect(optlayer('set --unset peer.0').stderr).toContain('would then change another element');
  const layered = project({
    'app.js': LAYERED,
    'low.toml': peers,
    'high.toml': 'peer.1.weight = 1',
  });
  expect(layered('set --unset peer.1').stderr).toContain('peer.1 is still given by low.toml:3');
});

test('set keeps the other keys of a map and of free-form data', () => {
  const app = LAYERED.replace('data:', 'labels: option(t.map(t.int)), data:');
  const optlayer = project({ 'app.js': app, 'low.toml': '[labels]\na = 1\n[data]\na = 1\n' });
  optlayer('set labels b=2');
  optlayer('set data {"b":2}');
  expect(optlayer.read('low.toml')).toBe('[labels]\na = 1\nb = 2\n[data]\na = 1\nb = 2\n');
});

test('convert refuses free-form data whose types a variable would take away', () => {
  const optlayer = project({ 'app.js': LAYERED, 'a.toml': '[data]\nn = 3\nurl = "${U:-a}"\n' });
  expect(optlayer('convert a.toml --to json').stderr).toContain('would become text');
});

test('diff hides a secret that only a profile gives', () => {
  const file = (host) => `data = "${host}/Zq1xKw7vLong"\n[profile.dev.db]\nurl = "Zq1xKw7vLong"\n`;
  const optlayer = project({ 'a.toml': file('a'), 'b.toml': file('b') });
  expect(optlayer('diff a.toml b.toml').stdout).toBe('data: *** -> ***\n');
});

test('set refuses a mistyped profile, and a removal that an idle profile of another file would feel', () => {
  const before = 'port = 1\n[profile.prod]\nport = 2\n';
  const optlayer = project({ 'site.toml': before });
  expect(optlayer('set port 9', { SITE_PROFILE: 'prd' }).stderr).toContain('did you mean prod?');
  expect(optlayer.read('site.toml')).toBe(before);
  const layered = project({
    'app.js': APP.replace("default: 'site.toml'", "files: ['low.toml', 'high.toml']"),
    'low.toml': '[[peer]]\n[[peer]]\n',
    'high.toml': '[profile.prod.peer.1]\nweight = 1\n',
  });
  expect(layered('set --unset peer.0').stderr).toContain('high.toml:1');
});

test('set takes a quoted name, and keeps a text that looks like a number', () => {
  const optlayer = project({ 'app.js': LAYERED, 'low.toml': '[data]\n"a.b" = "1.10"\n' });
  optlayer('set data."a.b" 1.20');
  expect(optlayer.read('low.toml')).toBe('[data]\n"a.b" = "1.20"\n');
});

test('set brings no optional section about outside the profile that has it', () => {
  const app = APP.replace(
    'peer:',
    'tls: section({ a: option(t.int), b: option(t.int) }, { optional: true }), peer:',
  );
  const optlayer = project({ 'app.js': app, 'site.toml': '[profile.prod.tls]\na = 1\n' });
  optlayer('set tls.b 2', { SITE_PROFILE: 'prod' });
  expect(optlayer.read('site.toml')).toBe('[profile.prod.tls]\na = 1\nb = 2\n');
});

test('set keeps keys and texts of a value that does not resolve, and leaves no gap in a list', () => {
  const app = LAYERED.replace('data:', 'limits: option(t.map(t.int)), data:');
  const low = (mem, v) =>
    `[[peer]]\n[limits]\ncpu = 2\nmem = ${mem}\n[data]\nv = "${v}"\nt = "\${UNSET}"\n`;
  const optlayer = project({
    'app.js': app,
    'low.toml': low('"lots"', '1.9'),
    'high.toml': '[peer.1]\n[peer.2]\n',
  });
  optlayer('set limits mem=4');
  optlayer('set data.v 1.10');
  expect(optlayer.read('low.toml')).toBe(low(4, '1.10'));
  expect(optlayer('set --unset peer.1').stderr).toContain('would leave a gap');
});

test('diff hides a secret that only the other file names', () => {
  const optlayer = project({
    'a.toml': 'data = "a/Zq1xKw7vLong"',
    'b.toml': 'db.url = "Zq1xKw7vLong"',
  });
  expect(optlayer('diff a.toml b.toml').stdout).toContain('data: *** -> (unset)');
});

test('set --file sees the other files, where the app reads that one too', () => {
  const app = LAYERED.replace(
    "files: ['low.toml', 'high.toml']",
    "default: 'main.toml', files: ['high.toml']",
  );
  const optlayer = project({
    'app.js': app,
    'main.toml': 'data.l = [{ k = 1 }]\n',
    'high.toml': '',
  });
  expect(optlayer('set data.l.0.k 2 --file ./high.toml').stderr).toContain('give the whole array');
});
