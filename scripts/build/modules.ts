import type { Plugin } from 'esbuild';

export const MODULES = 'dist/modules';

const UNUSED_BY_PARSE = ['fs', 'path', 'os', 'url'];

/** Compiles each module of `src` to one of `dist/modules`; only packages are taken in. */
export const moduleForModule: Plugin = {
  name: 'module-for-module',
  setup(build) {
    build.onResolve({ filter: /./ }, ({ path, importer, kind }) => {
      if (kind === 'entry-point') return undefined;
      if (importer.endsWith('.ts') && path.startsWith('.')) return { path, external: true };
      // dotenv asks for these for `config`, which is never called, and only Node has them.
      if (importer.includes('dotenv') && UNUSED_BY_PARSE.includes(path))
        return { path: 'nothing', namespace: 'empty' };
      return undefined;
    });
    build.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};
