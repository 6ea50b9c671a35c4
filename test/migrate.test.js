import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { node, projectWith, ROOT } from './support/processes.js';

const APP = `
  import { defineApp, npmIni, option, section, sectionList, t } from 'optlayer';
  import { configparser, phpIni } from 'optlayer/dialects';
  import { yaml } from 'optlayer/yaml';
  const others = Object.entries({ cfg: configparser(), php: phpIni(), npm: npmIni() })
    .map(([end, format]) => ({ ...format, extensions: ['.' + end] }));
  export default defineApp({
    name: 'site',
    config: { profile: 'stage', formats: [yaml(), ...others], expand: true },
    options: {
      stage: option(t.string),
      idleTimeout: option(t.duration, { was: 'wait' }),
      labels: option(t.map(t.string), { was: 'meta.tags' }),
      db: section({
        host: option(t.string, { was: ['hostname', 'server.name'] }),
        port: option(t.int),
        peers: option(t.list(t.string), { was: 'peers' }),
      }),
      tls: section({ cert: option(t.string, { was: 'tls' }) }),
      route: sectionList({ to: option(t.string, { was: 'route.target' }) }),
    },
  });`;

const CASES = {
  'move.toml': [
    "a = 1\n# the primary\nhostname = 'h' # by ops\npeers = [\n  'a', # first\n]\n\n[db]\nport = 1\n",
    "a = 1\n\n[db]\nport = 1\n# the primary\nhost = 'h' # by ops\npeers = [\n  'a', # first\n]\n",
  ],
  'rename.toml': [
    'wait = "60s" # why\nother_key = 1\n[[route]]\ntarget = "a"\nx = 1\n',
    'idle_timeout = "60s" # why\nother_key = 1\n[[route]]\nto = "a"\nx = 1\n',
  ],
  'tables.toml': [
    '# ours\n[server]\nname = "h"\n\n[meta.tags] # free\n# who\nteam = "a" # since May\n',
    '[db]\n# ours\nhost = "h"\n\n[labels] # free\n# who\nteam = "a" # since May\n',
  ],
  'both.toml': ['hostname = "old"\n[db]\nhost = "new"\n', '[db]\nhost = "new"\n'],
  'profile.toml': [
    '[profile.dev]\nhostname = "h"\n',
    '[profile.dev]\n\n[profile.dev.db]\nhost = "h"\n',
  ],
  'variable.toml': ['hostname = "${HOST}$${x}"\n', '[db]\nhost = "${HOST}$${x}"\n'],
  'a.ini': ['; 1\npeers = a b ; 2\n[db]\nport = 1\n', '[db]\nport = 1\n; 1\npeers = a b ; 2\n'],
  'a.json': [
    '{\n  // 1\n  "hostname": "h", // 2\n  "db": {\n    "port": 1\n  }\n}\n',
    '{\n  "db": {\n    "port": 1,\n    // 1\n    "host": "h" // 2\n  }\n}\n',
  ],
  'inside.yaml': [
    'peers: # 1\n  - a # 2\n  # 3\n  - b # 4\nmeta:\n  tags: # 5\n    k: v # 6\ndb:\n  port: 1\n',
    'db:\n  port: 1\n  # 1\n  peers:\n    - a # 2\n    # 3\n    - b # 4\nlabels: # 5\n  k: v # 6\n',
  ],
  'null.yaml': ['hostname: h\ndb:\n  host:\n', 'db:\n  host: h\n'],
  'text.yaml': [
    'stage: |\n  a\n  # b\n# 1\nhostname: h\n',
    'stage: |\n  a\n  # b\ndb:\n  # 1\n  host: h\n',
  ],
  'text.toml': [
    'stage = """\n# b"""\nhostname = "h"\n',
    'stage = """\n# b"""\n\n[db]\nhost = "h"\n',
  ],
  'a.php': [
    '; 1\npeers[] = a ; 2\n; 3\npeers[] = b ; 4\n',
    '; 1\n; 2\n; 3\ndb.peers[] = a\ndb.peers[] = b ; 4\n',
  ],
  'a.npm': [
    '; 1\npeers[]=a ; 2\n; 3\npeers[]=b ; 4\nhostname=h ; 5\n',
    '[db]\n; 1\n; 2\n; 3\npeers[]=a\npeers[]=b ; 4\nhost=h ; 5\n',
  ],
  'a.cfg': ['[DEFAULT]\npeers =\n  a\n  # 1\n  b\n', '[DEFAULT]\n\n[db]\n# 1\npeers =\n  a\n  b\n'],
  'last.json': [
    '{\n  "server": {\n    "name": "h"\n    // 1\n  }\n}\n',
    '{\n  "db": {\n    // 1\n    "host": "h"\n  }\n}\n',
  ],
  'beside.toml': ['server = { name = "h" } # 1\n', '[db]\n# 1\nhost = "h"\n'],
  'block.yaml': ['hostname: |- # 1\n  a\n  b\n', 'db:\n  # 1\n  host: |-\n    a\n    b\n'],
  'beaten.toml': [
    'hostname = "h"\n[meta.tags]\na = "1" # 1\n[labels]\nb = "2"\n',
    '[labels]\nb = "2"\n\n[db]\nhost = "h"\n',
  ],
  'inline.toml': ['tls = "a" # why\n', 'tls = { cert = "a" } # why\n'],
  'a.yaml': [
    'wait: 1s\n# 1\nhostname: h # 2\n# 3\npeers:\n  - a\ndb:\n  port: 1\n',
    'idle-timeout: 1s\ndb:\n  port: 1\n  # 1\n  host: h # 2\n  # 3\n  peers:\n    - a\n',
  ],
};

function project(files) {
  const cwd = projectWith({ 'app.js': APP, ...files });
  const migrate = (...args) =>
    node([join(ROOT, 'dist/cli.js'), '--app', 'app.js', 'migrate', ...args], { cwd });
  return { migrate, read: (name) => readFileSync(join(cwd, name), 'utf8') };
}

test('former keys move with their comments and their spelling, in every format', () => {
  const names = Object.keys(CASES);
  const column = (index) => Object.fromEntries(names.map((name) => [name, CASES[name][index]]));
  const { migrate, read } = project(column(0));
  const contents = () => Object.fromEntries(names.map((name) => [name, read(name)]));
  expect([migrate('--check', ...names).status, contents()]).toEqual([1, column(0)]);
  expect(migrate(...names)).toMatchObject({ status: 0, stderr: '' });
  expect(contents()).toEqual(column(1));
  expect(migrate('--check', ...names).status).toBe(0);
});

test('it tells what it does, and creates no file', () => {
  const { migrate } = project({ 'a.toml': 'wait = "1s"\nhostname = "a"\ndb.host = "b"\n' });
  expect(migrate('a.toml').stdout).toBe(
    'a.toml:1: wait is moved to idle-timeout\na.toml:2: hostname is removed, as a newer key sets db.host\n',
  );
  expect(migrate('none.toml').status).toBe(103);
});
