// The main job, as a user's program does it: load, generate, stream, and the subpaths.
import assert from 'node:assert';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';
import { Readable } from 'node:stream';
import { ConfigError, defineApp, npmIni, option, section, t, textSource } from 'optlayer';
import { completionScript } from 'optlayer/completion';
import { updateConfig } from 'optlayer/edit';
import { jsonSchema } from 'optlayer/schema';
import { watch } from 'optlayer/watch';

const app = defineApp({
  name: 'serve',
  config: { default: 'serve.toml' },
  env: { prefix: 'SERVE', dotenv: '.env' },
  options: {
    port: option(t.int, { default: 80 }),
    since: option(t.date),
    db: section({ host: option(t.string), poolSize: option(t.int) }),
  },
});

async function main(cwd) {
  writeFileSync(join(cwd, 'serve.toml'), 'since = 2026-03-04\n[db]\npool-size = 5\n');
  writeFileSync(join(cwd, '.env'), 'SERVE_DB_HOST=pg\n');
  const settings = app.parse({ cwd, argv: '--port 81' });
  assert.deepStrictEqual(settings.values, {
    port: 81,
    since: new Date('2026-03-04'),
    db: { host: 'pg', poolSize: 5 },
  });
  assert.strictEqual(settings.origin('db.poolSize').line, 3);
  assert.match(settings.explain() + app.help(), /serve\.toml:3[^]*--db\.pool-size/);

  const written = settings.configToStr({ defaults: true, descriptions: true });
  assert.deepStrictEqual(
    (await app.parseFromStream(Readable.from([written]), { cwd })).values,
    settings.values,
  );
  assert.throws(
    () => app.parse({ argv: [], sources: [textSource('port=x', { format: npmIni() })] }),
    ConfigError,
  );

  const controller = new AbortController();
  const changed = await new Promise((resolve, reject) => {
    watch(app, {
      cwd,
      argv: [],
      signal: controller.signal,
      onChange: (_, paths) => resolve(paths),
      onError: reject,
    })
      .then(() => updateConfig(app, 'serve.toml', { port: 82 }, { cwd }))
      .catch(reject);
  });
  controller.abort();
  assert.deepStrictEqual(changed, ['port']);
  assert.match(readFileSync(join(cwd, 'serve.toml'), 'utf8'), /^port = 82$/m);
  assert.strictEqual(jsonSchema(app).properties.port.type, 'integer');
  assert.match(completionScript(app, 'bash'), /--db\.host/);
}

const folder = mkdtempSync(join(tmpdir(), 'optlayer-job-'));
main(folder)
  .then(() => console.log('ok'))
  .catch((error) => {
    console.error(error);
    process.exit(1);
  })
  .finally(() => rmSync(folder, { recursive: true }));
