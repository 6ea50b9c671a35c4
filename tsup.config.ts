import { rmSync } from 'node:fs';
import { defineConfig, type Options } from 'tsup';
import { ENTRIES, PEERS } from './scripts/build/entries.js';
import { writeLicenses } from './scripts/build/licenses.js';
import { linkForNode } from './scripts/build/link.js';
import { moduleForModule, MODULES } from './scripts/build/modules.js';

// docs/architecture.md describes what this makes.
const code: Options = {
  entry: ['src/**/*.ts'],
  outDir: MODULES,
  format: 'esm',
  target: 'es2022',
  splitting: false,
  external: PEERS,
  removeNodeProtocol: false,
  esbuildPlugins: [moduleForModule],
  // Else `import { type A }` stays as a bare import, which users' bundlers warn of.
  esbuildOptions(options) {
    delete options.tsconfig;
    options.tsconfigRaw = { compilerOptions: { useDefineForClassFields: false } };
  },
  silent: true,
  async onSuccess() {
    await linkForNode();
    writeLicenses();
  },
};

const declarations: Options = {
  entry: Object.fromEntries(ENTRIES.map(({ name, module }) => [name, `src/${module}.ts`])),
  format: ['esm', 'cjs'],
  dts: { only: true, compilerOptions: { ignoreDeprecations: '6.0' } },
  silent: true,
};

rmSync('dist', { recursive: true, force: true });

export default defineConfig(({ dts }) => (dts === false ? [code] : [code, declarations]));
