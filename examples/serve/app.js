import { command, count, defineApp, flag, option, range, section, t } from 'optlayer';

export const app = defineApp({
  name: 'serve',
  description: 'A small web server',
  version: '1.2.0',
  config: { default: 'serve.toml' },
  env: { prefix: 'SERVE', dotenv: '.env' },
  flags: { explainConfig: true, printConfig: true },
  options: {
    port: option(t.int, {
      alias: '-p',
      default: 8080,
      check: range(1, 65535),
      description: 'Port to listen on',
    }),
    timeout: option(t.duration, { default: 30_000, description: 'How long a request may take' }),
    logLevel: option(t.choice(['debug', 'info', 'warn']), {
      default: 'info',
      description: 'What to log',
    }),
    color: flag({ alias: '!--no-color', default: true, description: 'Colour the log' }),
    verbose: count({ alias: '-v', description: 'Say more; repeat for even more' }),
    db: section({
      url: option(t.string, { required: true, secret: true, description: 'Connection string' }),
      poolSize: option(t.int, { default: 10, description: 'Connections to keep open' }),
      replicas: option(t.list(t.string), { description: 'Hosts to read from' }),
    }),
  },
  commands: {
    migrate: command({
      description: 'Bring the database up to date',
      options: { steps: option(t.int, { default: 1, description: 'Migrations to apply' }) },
    }),
  },
});
