// What most programs do. All that this runs stays in the core's first file.
import {
  command,
  count,
  defineApp,
  flag,
  option,
  positional,
  positive,
  range,
  section,
  t,
} from 'optlayer';

const options = {
  host: option(t.string, { default: 'localhost', env: 'HOST', description: 'Where to listen' }),
  port: option(t.int, { alias: '-p', default: 8080, check: range(1, 65535) }),
  ratio: option(t.float, { default: 0.5, check: positive }),
  level: option(t.choice(['info', 'debug']), { default: 'info' }),
  root: option(t.path, { default: 'public' }),
  timeout: option(t.duration, { default: 30_000 }),
  banner: option(t.string),
  maxBody: option(t.size, { default: 1024 }),
  tags: option(t.list(t.string), { default: [] }),
  color: flag({ alias: '!--no-color', default: true }),
  force: flag({ alias: '-f' }),
  verbose: count({ alias: '-v' }),
  db: section({
    url: option(t.string, { required: true, secret: true }),
    poolSize: option(t.int, { default: 10 }),
    replicas: option(t.list(t.string)),
  }),
};
const app = { name: 'usual', version: '1.0.0', env: { prefix: 'USUAL' } };
const env = { USUAL_DB_URL: 'postgres://db', USUAL_FORCE: 'true', USUAL_TAGS: 'a,b', HOST: 'h' };

const server = defineApp({ ...app, config: { default: 'usual.toml' }, options });
for (const argv of [
  ['-p', '81', '-fvv', '--no-color', '--level=debug', '--db.pool-size', '2', '--root', 'www'],
  ['--config', 'usual.json', '--tags', 'a', '--tags', 'b', '--timeout', '5s'],
  ['--config', 'usual.ini', '--db.url', 'postgres://other'],
])
  server.parse({ argv, env });

const tool = defineApp({
  ...app,
  config: { default: 'absent.toml' },
  options,
  commands: {
    migrate: command({
      description: 'Bring the database up to date',
      options: { steps: option(t.int, { default: 1 }), target: positional(t.string) },
      run() {},
    }),
    add: command({ options: { files: positional(t.list(t.path)) } }),
  },
});
await tool.run({ argv: ['-v', 'migrate', '--steps', '2', 'latest'], env });
export const added = tool.parseOrExit({ argv: ['add', 'one', '--', 'two'], env }).command;
await tool.parseAsync({ argv: ['--config', 'tool.toml', 'migrate'], env });

const bare = { name: flag(), input: positional(t.string) };
defineApp({ options: bare }).parseOrExit();
