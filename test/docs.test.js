// Each page is a small project: a block that starts with a file's name in a comment is that file,
// and the commands of its `console` blocks are run there. `vitest -u` rewrites the shown outputs.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { compile } from './support/compiler.js';
import { projectWith, ROOT, run } from './support/processes.js';

const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];
const BLOCK = /^```(\w*)\n([^]*?)^```$/gm;
const FILE_NAME = /^(?:\/\/|#|;) (\S*\.\w+)\n/;
const NOT_FILES = ['console', 'sh', 'text'];

const read = (page) => readFileSync(join(ROOT, page), 'utf8');

function projectOf(page) {
  const files = {};
  for (const [block, language, body] of read(page).matchAll(BLOCK)) {
    if (NOT_FILES.includes(language)) continue;
    const name = FILE_NAME.exec(body)?.[1];
    if (!name || name in files) throw new Error(`this block needs a name of its own:\n${block}`);
    files[name] = body;
    if (language === 'ts')
      files[name.replace(/ts$/, 'js')] = transformSync(body, { loader: 'ts' }).code;
  }
  const folder = projectWith(files);
  mkdirSync(join(folder, 'node_modules/.bin'));
  symlinkSync(join(ROOT, 'dist/cli.js'), join(folder, 'node_modules/.bin/optlayer'));
  for (const name of ['zod', 'etcd3'])
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  const programs = Object.keys(files).filter((name) => name.endsWith('.ts'));
  return { folder, programs: programs.map((name) => join(folder, name)) };
}

/** The same command on what esbuild made of the page, since tsx is slow to start. */
const withoutTsx = (command) =>
  command
    .replace(/npx tsx (\w+)\.ts/g, 'node $1.js')
    .replace("=app.ts NODE_OPTIONS='--import tsx'", '=app.js')
    .replaceAll('npx ', 'node_modules/.bin/');

function transcript(body, cwd) {
  let setup = 'exec 2>&1';
  const outputs = body.match(/^\$ .*/gm).map((line) => {
    const command = `${setup}; ${withoutTsx(line.slice(2))}`;
    if (line.startsWith('$ export ')) setup = command;
    const { stdout } = run('bash', ['-c', command], { cwd });
    return stdout === '' ? line : `${line}\n${stdout.trimEnd()}\n`;
  });
  return `${outputs.join('\n').trimEnd()}\n`;
}

const anchorsOf = (text) =>
  Array.from(text.replace(BLOCK, '').matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('every snippet compiles', () => {
  const programs = PAGES.flatMap((page) => projectOf(page).programs);
  expect(programs).not.toEqual([]);
  expect(compile(programs).errors).toEqual([]);
});

describe.each(PAGES)('%s', (page) => {
  test('shows what its commands print', async () => {
    const { folder } = projectOf(page);
    const rerun = read(page).replace(BLOCK, (block, language, body) =>
      language === 'console' ? `\`\`\`console\n${transcript(body, folder)}\`\`\`` : block,
    );
    await expect(rerun).toMatchFileSnapshot(join(ROOT, page));
  });

  test('links to what exists', () => {
    const links = read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g);
    const broken = [...links].filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return (
        !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(read(target)).includes(anchor))
      );
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test.each([
  ['optlayer', () => import('optlayer')],
  ['optlayer/edit', () => import('optlayer/edit')],
  ['optlayer/watch', () => import('optlayer/watch')],
  ['optlayer/schema', () => import('optlayer/schema')],
  ['optlayer/dialects', () => import('optlayer/dialects')],
  ['optlayer/completion', () => import('optlayer/completion')],
])('the reference names every export of %s', async (_, load) => {
  const reference = read('docs/api.md');
  const names = Object.keys(await load());
  expect(names.filter((name) => !new RegExp(`\`${name}\\b`).test(reference))).toEqual([]);
});
