// What Windows does differently.
import assert from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { defineApp, option, t } from 'optlayer';
import { updateConfig } from 'optlayer/edit';

assert.strictEqual(process.platform, 'win32');
const root = fs.mkdtempSync(join(tmpdir(), 'optlayer-'));
const app = defineApp({
  name: 'app',
  config: { discover: true },
  env: { prefix: 'APP' },
  options: {
    system: option(t.int),
    user: option(t.int),
    project: option(t.int),
    data: option(t.path),
    port: option(t.int),
    search: option(t.string, { env: 'PATH' }),
  },
});

function write(name, text) {
  fs.mkdirSync(dirname(join(root, name)), { recursive: true });
  fs.writeFileSync(join(root, name), text);
  return join(root, name);
}

write('system/app/app.toml', 'system = 1\r\nuser = 1\r\n');
write('roaming/app/app.toml', 'user = 2\r\nproject = 2\r\n');
const file = write('project/app.toml', "project = 3\r\ndata = 'a\\b'\r\n");
const cwd = dirname(write('project/deep/other', ''));

// A copy of the environment has the spellings of Windows.
const env = {
  ProgramData: join(root, 'system'),
  AppData: join(root, 'roaming'),
  Path: 'C:\\bin',
  app_port: '81',
};
assert.deepStrictEqual(app.parse({ argv: [], env, cwd }).values, {
  system: 1,
  user: 2,
  project: 3,
  data: join(root, 'project', 'a', 'b'),
  port: 81,
  search: 'C:\\bin',
});

// A file cannot be replaced while a reader has it open.
const reader = fs.openSync(file, 'r');
await Promise.all([
  updateConfig(app, file, { project: 4 }),
  sleep(300).then(() => fs.closeSync(reader)),
]);
assert.strictEqual(fs.readFileSync(file, 'utf8'), "project = 4\r\ndata = 'a\\b'\r\n");

await Promise.all(['system', 'user', 'port'].map((key) => updateConfig(app, file, { [key]: 5 })));
const { system, user, port } = app.parse({ argv: ['--config', file], env: {} }).values;
assert.deepStrictEqual([system, user, port], [5, 5, 5]);
assert.deepStrictEqual(fs.readdirSync(dirname(file)), ['app.toml', 'deep']);

// The command imports a module by a path with a drive letter.
const source = `import { defineApp, option, t } from '${import.meta.resolve('optlayer')}';
  export default defineApp({ options: { port: option(t.int, { default: 80 }) } });`;
const output = write('output', '');
const command = spawn(
  process.execPath,
  ['node_modules/optlayer/dist/cli.js', '--app', write('app.mjs', source), 'get', 'port'],
  { stdio: ['ignore', fs.openSync(output, 'w'), 'inherit'] },
);
assert.deepStrictEqual(await once(command, 'exit'), [0, null]);
assert.strictEqual(fs.readFileSync(output, 'utf8'), '80\n');
console.log('ok');
