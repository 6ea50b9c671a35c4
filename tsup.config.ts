import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { defineConfig, type Options } from 'tsup';
import { DEFERRED_PARTS, deferModules, gatherDeferred, loaderFor } from './scripts/deferring.js';

const BUNDLED = ['smol-toml', 'ini', 'dotenv'];
const SUBPATHS = ['edit', 'watch', 'schema', 'completion', 'yaml', 'dialects'];

// dotenv loads these for `config`, which is never called. Left in, they would slow every start,
// and a `require` breaks programs that are bundled as ES modules.
const withoutDotenvImports: NonNullable<Options['esbuildPlugins']>[number] = {
  name: 'without-dotenv-imports',
  setup(build) {
    build.onLoad({ filter: /node_modules[\\/]dotenv[\\/]/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(/require\("(?:fs|path|os|url)"\)/g, '({})'),
    }));
  },
};

function writeLicenses(): void {
  const notices = BUNDLED.map(
    (name) => `## ${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8').trim()}\n`,
  );
  writeFileSync('dist/THIRD-PARTY-LICENSES.md', `# Bundled packages\n\n${notices.join('\n')}`);
}

const NOTICE = `/*! Bundles ${BUNDLED.join(', ')}; see THIRD-PARTY-LICENSES.md in the optlayer package. */`;

// One file for each entry point, dependencies included: finding and linking modules is slow.
const shared: Options = {
  target: 'node20',
  splitting: false,
  minify: true,
  noExternal: BUNDLED,
  external: ['yaml'],
  removeNodeProtocol: false,
  esbuildPlugins: [withoutDotenvImports],
  banner: { js: NOTICE },
  silent: true,
};

const MAIN = { index: 'src/index.ts' };
const OTHERS = Object.fromEntries(SUBPATHS.map((name) => [name, `src/${name}/index.ts`]));

rmSync('dist', { recursive: true, force: true });

export default defineConfig([
  {
    ...shared,
    entry: MAIN,
    format: ['esm', 'cjs'],
    esbuildPlugins: [deferModules],
    banner: ({ format }) => ({
      js: `${format === 'cjs' ? '"use strict";' : ''}${loaderFor(format)}`,
    }),
  },
  ...DEFERRED_PARTS.map((part): Options => ({
    ...shared,
    entry: { [`optlayer-${part}`]: MAIN.index },
    format: 'cjs',
    esbuildPlugins: [gatherDeferred(part), withoutDotenvImports],
  })),
  {
    ...shared,
    entry: OTHERS,
    format: ['esm', 'cjs'],
    dts: { entry: { ...MAIN, ...OTHERS }, compilerOptions: { ignoreDeprecations: '6.0' } },
    onSuccess: async () => writeLicenses(),
  },
  // Bundlers take `whole`, which defers nothing, by the `module` condition.
  { ...shared, entry: { whole: MAIN.index, cli: 'src/cli/main.ts' }, format: 'esm' },
]);
