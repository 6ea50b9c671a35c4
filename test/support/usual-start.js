// A start that uses what most programs do. It prints the parts of the package that it loaded.
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { command, count, defineApp, flag, option, positional, range, section, t } from 'optlayer';

const app = defineApp({
  name: 'serve',
  version: '1.2.0',
  config: { default: 'serve.toml' },
  env: { prefix: 'SERVE' },
  options: {
    port: option(t.int, { alias: '-p', default: 8080, check: range(1, 65535) }),
    ratio: option(t.float, { default: 0.5 }),
    level: option(t.choice(['info', 'debug']), { default: 'info' }),
    root: option(t.path, { default: 'public' }),
    timeout: option(t.duration, { default: 30_000 }),
    color: flag({ alias: '!--no-color', default: true }),
    verbose: count({ alias: '-v' }),
    db: section({
      url: option(t.string, { required: true, secret: true }),
      poolSize: option(t.int, { default: 10 }),
      replicas: option(t.list(t.string)),
    }),
  },
  commands: {
    migrate: command({
      options: { steps: option(t.int, { default: 1 }), target: positional(t.string) },
    }),
  },
});

const { values } = await app.run({
  argv: ['-p', '81', '-vv', '--no-color', '--level=debug', 'migrate', '--steps', '2', 'latest'],
  env: { SERVE_DB_URL: 'postgres://db' },
});
const parts = Object.keys(createRequire(import.meta.url).cache).map((file) => basename(file));
console.log(JSON.stringify({ values, parts }));
