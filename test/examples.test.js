import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { compile } from './support/compiler.js';
import { node, projectWith, ROOT } from './support/processes.js';

const sourceOf = (name) => join(ROOT, 'examples', name, `${name}.ts`);

/** Runs an example in its own folder, and gives all that it prints. */
function example(name) {
  const { code } = transformSync(readFileSync(sourceOf(name), 'utf8'), { loader: 'ts' });
  const script = join(projectWith({ 'main.js': code }), 'main.js');
  return (env, ...args) => {
    const { stdout, stderr } = node([script, ...args], { cwd: join(ROOT, 'examples', name), env });
    return (stdout + stderr).trimEnd();
  };
}

test('the examples in TypeScript compile', () => {
  expect(compile(['proxy', 'service', 'web'].map(sourceOf)).errors).toEqual([]);
});

test('the proxy merges named routers and services, and checks the names', () => {
  const proxy = example('proxy');
  expect(
    proxy(
      { PROXY_SERVICES_SHOP_TIMEOUT: 'null' },
      '--routers.api.host=api.example',
      '--routers.api.service=shop',
    ),
  ).toBe(
    'shop-front: shop.example -> 10.0.0.1:8080, 10.0.0.2:8080 (no timeout)\napi: api.example -> 10.0.0.1:8080, 10.0.0.2:8080 (no timeout)',
  );
  expect(proxy({ PROXY_ROUTERS_SHOP_FRONT_SERVICE: 'shpo' })).toContain(
    'routers.shop-front.service names no service',
  );
});

test('the service takes its files and its store by mode', () => {
  const service = example('service');
  expect(service({})).toBe('development: localhost:8080 stores in 1000000 bytes of memory');
  expect(service({ NODE_ENV: 'production' })).toContain('store.accessKey is required');
  expect(service({ NODE_ENV: 'production', SERVICE_STORE_ACCESS_KEY: 'k' })).toBe(
    'production: files.example stores in the bucket files-eu',
  );
});

test('the web app needs one variable once another is set', () => {
  const web = example('web');
  const env = { DATABASE_URL: 'postgres://ann:pw@db.example/shop' };
  expect(web(env)).toBe('port 3000, database on db.example, mail off');
  expect(web({ ...env, SMTP_HOST: 'mail' })).toBe(
    'web: 1 problem\n\nsmtp.password is required: set SMTP_PASSWORD',
  );
  expect(web({ ...env, SMTP_HOST: 'mail', SMTP_PASSWORD: 'pw' })).toContain('mail by mail');
});
