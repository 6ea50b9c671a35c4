// Each page is a small project: a block that starts with a file's name in a comment is that file,
// and the commands of its `console` blocks are run there. `vitest -u` rewrites the shown outputs.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import ts from 'typescript';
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

const manifest = JSON.parse(read('package.json'));
const PACKED = [...manifest.files, 'README.md', 'LICENSE', 'package.json'];
const ENTRY_POINTS = Object.keys(manifest.exports)
  .filter((path) => path !== './package.json')
  .map((path) => join('optlayer', path));

const isPacked = (path) =>
  PACKED.some((packed) => `${path}/`.startsWith(`${packed}/`)) && existsSync(join(ROOT, path));

// Every entry point, and every type whose members a program writes or reads.
const PUBLIC_NAMES = `
  ${ENTRY_POINTS.map((name, index) => `import * as entry${index} from '${name}';`).join('\n')}
  import type * as o from 'optlayer';
  type Of<T, Key extends keyof T> = Extract<T[Key], object>;
  type SettingsOf<F extends (...given: any) => unknown, At extends number> = Parameters<F>[At] & {};
  export type Settings = [
    o.App, o.Settings, o.AppSettings, o.CommandSettings, o.GroupSettings, o.OptionSettings,
    o.HelpSettings, o.Limits, o.StreamInput, o.WriteOptions, o.TomlDialect,
    Of<o.AppSettings, 'config'>, Of<o.AppSettings, 'env'>, Of<o.AppSettings, 'flags'>,
    Of<Of<o.AppSettings, 'config'>, 'discover'>,
    SettingsOf<typeof o.section, 1>, SettingsOf<typeof o.sectionList, 1>,
    SettingsOf<typeof o.sectionMap, 1>, SettingsOf<typeof o.variant, 2>,
    SettingsOf<typeof o.validator, 1>, SettingsOf<typeof o.isMember, 1>,
    import('optlayer/edit').UpdateOptions, import('optlayer/watch').WatchOptions<unknown>,
    import('optlayer/etcd').EtcdSourceSettings,
  ];`;

function missingFromReference(symbols) {
  const reference = read('docs/api.md');
  const names = symbols.map(({ name }) => name);
  expect(names).not.toEqual([]);
  return names.filter((name) => !new RegExp(`\`(app\\.)?${name}\\b`).test(reference));
}

// One test, since starting the compiler is most of its time.
test('every snippet compiles, and the reference names every export and setting', () => {
  const snippets = PAGES.flatMap((page) => projectOf(page).programs);
  const names = join(projectWith({ 'names.ts': PUBLIC_NAMES }), 'names.ts');
  const { program, checker, errors } = compile([names, ...snippets]);
  expect(snippets).not.toEqual([]);
  expect.soft(errors).toEqual([]);

  const { statements } = program.getSourceFile(names);
  const exports = statements
    .filter(ts.isImportDeclaration)
    .flatMap((line) =>
      checker.getExportsOfModule(checker.getSymbolAtLocation(line.moduleSpecifier)),
    );
  const settings = statements
    .at(-1)
    .type.elements.flatMap((type) => checker.getTypeFromTypeNode(type).getProperties());
  expect.soft(missingFromReference(exports)).toEqual([]);
  expect.soft(missingFromReference(settings)).toEqual([]);
});

describe.each(PAGES)('%s', (page) => {
  test('shows what its commands print', async () => {
    const { folder } = projectOf(page);
    const rerun = read(page).replace(BLOCK, (block, language, body) =>
      language === 'console' ? `\`\`\`console\n${transcript(body, folder)}\`\`\`` : block,
    );
    // Or `-u` would write a crash into the page.
    expect(rerun).not.toMatch(/^ {4}at .*:\d+:\d+\)?$/m);
    await expect(rerun).toMatchFileSnapshot(join(ROOT, page));
  });

  test('links to what the package holds', () => {
    const links = read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g);
    const broken = [...links].filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !isPacked(target) || (anchor && !anchorsOf(read(target)).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test('the README lists every page', () => {
  const table = read('README.md').split('## Manual')[1];
  expect(PAGES.slice(1).filter((page) => !table.includes(`(${page})`))).toEqual([]);
});
