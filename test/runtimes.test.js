import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { posixPaths } from '../src/host/posix-paths.js';
import { node, projectWith, ROOT } from './support/processes.js';

const APP = `
  const { defineApp, option, t, textSource } = await import('optlayer');
  const app = defineApp({ name: 'app', options: { port: option(t.int), data: option(t.path) } });`;

function start(source, { flags = [], files = {} } = {}) {
  return node([...flags, 'main.js'], { cwd: projectWith({ 'main.js': source, ...files }) });
}

describe('the build', () => {
  test('a usual start loads one file', () => {
    const file = `# Settings
      timeout = "1m"
      ratio = 0.25
      root = "www"

      [db]
      pool-size = 5 # each
      replicas = ["a", "b"]`;
    const source = readFileSync(join(ROOT, 'test/support/usual-start.js'), 'utf8');
    const { values, parts } = JSON.parse(start(source, { files: { 'serve.toml': file } }).stdout);
    expect(values).toMatchObject({ port: 81, timeout: 60_000, db: { replicas: ['a', 'b'] } });
    expect(parts).toEqual([]);
  });

  test('the starts that divide the core load one file', () => {
    const source = `await import('./plain.js'); await import('./usual.js');
      const { cache } = process.getBuiltinModule('node:module').createRequire(import.meta.url);
      console.log(Object.keys(cache));`;
    const folder = join(ROOT, 'scripts/build/starts');
    const files = Object.fromEntries(
      readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
    );
    expect(start(source, { files })).toMatchObject({ stdout: '[]\n', stderr: '' });
  });

  test('each entry point has the same names however it is loaded', () => {
    const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    const entries = Object.keys(exports)
      .filter((subpath) => subpath !== './package.json')
      .map((subpath) => `optlayer${subpath.slice(1)}`);
    const names = (load, flags) =>
      JSON.parse(
        start(
          `const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
          const all = await Promise.all(${JSON.stringify(entries)}.map((name) => ${load}(name)));
          const kinds = (entry) => Object.keys(entry).sort().map((name) => [name, typeof entry[name]]);
          console.log(JSON.stringify(all.map(kinds)));`,
          { flags },
        ).stdout,
      );
    const bundled = names('import', ['--conditions=module']);
    expect(names('import')).toEqual(bundled);
    expect(names('require')).toEqual(bundled);
  });

  test('import and require may be mixed', () => {
    const { stdout } = start(`${APP}
      const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
      console.log(require('optlayer').defineApp({ name: 'other' }).help().includes('other'));
      console.log(app.help().includes('--port'), require('optlayer/schema').jsonSchema(app).type);`);
    expect(stdout).toBe('true\ntrue object\n');
  });

  test('an uncaught DefinitionError prints a short trace that has names', () => {
    const { stderr } = start(
      `${APP} defineApp({ options: { a: option(t.int, { defualt: 1 }) } });`,
    );
    expect(stderr).toMatch(/DefinitionError: .*defualt[^]*at buildTree /);
    expect(stderr.length).toBeLessThan(2500);
  });
});

describe('without Node', () => {
  const inBundle = (body) =>
    start(
      `void [process.stdout, process.stderr];
      delete globalThis.process; delete globalThis.Buffer; ${APP} ${body}`,
      { flags: ['--conditions=module'] },
    );

  test('a parse needs no input, and finds no files', () => {
    const { stdout } = inBundle(`
      const withFile = defineApp({ config: { default: 'main.js' }, options: { data: option(t.path) } });
      console.log(withFile.name, withFile.parse({ sources: [textSource('data = "a/../b"')] }).values.data);`);
    expect(stdout).toBe('app /b\n');
  });

  test('parseOrExit prints to the console, and throws', () => {
    const { stdout, stderr } = inBundle(
      `try { app.parseOrExit({ argv: '--port x' }); } catch (error) { console.log(error.exitCode); }`,
    );
    expect([stdout, stderr]).toEqual(['104\n', expect.stringContaining('is not an integer')]);
  });

  test('paths are resolved as Node resolves them', () => {
    const path = fc
      .tuple(fc.constantFrom('', '/'), fc.array(fc.constantFrom('a', 'b.c', '.', '..', '')))
      .map(([root, parts]) => root + parts.join('/'));
    const agrees = (one, other) => {
      const [from, to] = [posix.resolve('/', one), posix.resolve('/', one, other)];
      expect(posixPaths.resolve(one, other)).toBe(to);
      expect(posixPaths.relative(from, to)).toBe(posix.relative(from, to));
      expect(posixPaths.dirname(to)).toBe(posix.dirname(to));
      expect(posixPaths.basename(to)).toBe(posix.basename(to));
      expect(posixPaths.join(one, other, 'z')).toBe(posix.join(one, other, 'z'));
    };
    fc.assert(fc.property(path, path, agrees), { seed: 1, numRuns: 500 });
  });
});

test('a wrapper of process.stdout.write gets the help, and all of it goes through', () => {
  const { stdout } = start(`${APP}
    const { write } = process.stdout;
    process.stdout.write = (text) => write.call(process.stdout, text.toUpperCase());
    defineApp({ description: 'word '.repeat(200_000) + 'last' }).parseOrExit({ argv: '--help' });`);
  expect(stdout).toMatch(/LAST[^]*--HELP/);
});

test('without a home folder, a default starts and a given ~ is refused', () => {
  const { stdout } = start(`
    process.getBuiltinModule('node:os').homedir = () => { throw new Error('no such user'); };
    ${APP}
    const options = { cache: option(t.path, { default: '~/.cache' }) };
    console.log(defineApp({ config: { default: '~/.no-such-rc' }, options }).parse().values.cache);
    try { app.parse({ argv: ['--data', '~/a'] }); } catch (error) { console.log(error.message); }`);
  expect(stdout).toMatch(/^\/\.cache\n[^]*needs a home folder: set HOME/);
});

test('the command says how to load TypeScript that Node cannot', () => {
  const cwd = projectWith({ 'app.ts': 'enum Level { info }' });
  const { status, stderr } = node([join(ROOT, 'dist/cli.js'), '--app', 'app.ts', 'schema'], {
    cwd,
  });
  expect([status, stderr]).toEqual([103, expect.stringContaining('--import tsx')]);
});
