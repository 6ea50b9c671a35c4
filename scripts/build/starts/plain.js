// The least that a program with layers does. What this runs is compiled as the core loads.
import { defineApp, flag, option, t } from 'optlayer';

export const { values } = defineApp({
  name: 'plain',
  config: { default: 'plain.toml' },
  env: { prefix: 'PLAIN' },
  options: {
    host: option(t.string, { default: 'localhost', description: 'Where to listen' }),
    port: option(t.int, { default: 80 }),
    maxClients: option(t.int),
    cache: flag(),
    dryRun: flag(),
  },
}).parse({ argv: ['--port', '81', '--dry-run'], env: { PLAIN_MAX_CLIENTS: '5' } });
