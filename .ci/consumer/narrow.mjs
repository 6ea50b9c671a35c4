// Needs only to read serve.toml and the variables that start with SERVE_.
import assert from 'node:assert';
import { defineApp, option, t } from 'optlayer';

const app = defineApp({
  name: 'serve',
  config: { default: 'serve.toml' },
  env: { prefix: 'SERVE' },
  options: { port: option(t.int), host: option(t.string) },
});

assert.deepStrictEqual(app.parseOrExit().values, { port: 81, host: 'pg' });
assert.throws(() => app.parse({ argv: '--config ../closed.toml' }), {
  exitCode: 103,
  message: /cannot read \.\.\/closed\.toml: .*--allow-/,
});
console.log('ok');
