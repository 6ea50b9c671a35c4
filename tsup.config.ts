import { readFileSync, writeFileSync } from 'node:fs';
import { defineConfig, type Options } from 'tsup';

const BUNDLED = ['smol-toml', 'ini', 'dotenv'];
const SUBPATHS = ['edit', 'watch', 'schema', 'completion'];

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

// One file for each entry point, dependencies included: finding and linking modules costs more
// than all the rest of a start.
const shared: Options = {
  target: 'node20',
  splitting: false,
  minify: true,
  noExternal: BUNDLED,
  removeNodeProtocol: false,
  esbuildPlugins: [withoutDotenvImports],
  banner: {
    js: `/*! Bundles ${BUNDLED.join(', ')}; see THIRD-PARTY-LICENSES.md in the optlayer package. */`,
  },
  silent: true,
};

export default defineConfig([
  {
    ...shared,
    entry: {
      index: 'src/index.ts',
      ...Object.fromEntries(SUBPATHS.map((name) => [name, `src/${name}/index.ts`])),
    },
    format: ['esm', 'cjs'],
    dts: { compilerOptions: { ignoreDeprecations: '6.0' } },
    onSuccess: async () => writeLicenses(),
  },
  { ...shared, entry: { cli: 'src/cli/main.ts' }, format: 'esm' },
]);
