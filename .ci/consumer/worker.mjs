import { defineApp, option, t } from 'optlayer';
import { edgeJob } from './edge-job.mjs';

const app = defineApp({
  config: { default: 'app.toml' },
  env: { prefix: 'APP' },
  options: { port: option(t.int) },
});

export default {
  async test(_, env) {
    if (typeof globalThis.process !== env.PROCESS) throw new Error('not the runtime that is meant');
    await edgeJob();
    if (app.parse({ env }).values.port !== 81) throw new Error('a binding was not read');
  },
};
