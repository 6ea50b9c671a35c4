import { readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import type { Options } from 'tsup';

type Plugin = NonNullable<Options['esbuildPlugins']>[number];

/**
 * What a start that goes well never runs, by the file that it is loaded from on first use. An
 * engine must parse all of a file to run any of it, and that is most of the cost of starting.
 */
const DEFERRED: Record<string, string[]> = {
  output: [
    'src/formats/write-json.ts',
    'src/formats/write.ts',
    'src/output/document.ts',
    'src/output/explain.ts',
    'src/output/help/render.ts',
    'src/output/problems.ts',
    'src/output/inspection.ts',
    'src/evaluate/required.ts',
    'src/report/consequences.ts',
    'src/sources/argv/extras.ts',
  ],
  toml: ['smol-toml'],
  npm: ['src/formats/npm-ini.ts'],
  dotenv: ['dotenv'],
  input: [
    'src/evaluate/schema.ts',
    'src/sources/argv/split.ts',
    'src/sources/discovery.ts',
    'src/sources/stream.ts',
  ],
};

const fileOf = (part: string): string => `./optlayer-${part}.cjs`;
const specifierOf = (module: string): string =>
  module.startsWith('src/') ? resolve(module) : module;

function functionsOf(module: string): string[] {
  if (module === 'dotenv') return ['parse'];
  if (module === 'smol-toml') return ['parse', 'stringify', 'TomlDate'];
  return Array.from(
    readFileSync(module, 'utf8').matchAll(/^export (?:async )?function (\w+)/gm),
    ([, name]) => name!,
  );
}

export const DEFERRED_PARTS = Object.keys(DEFERRED);

/** Makes the main entry point export one part's functions instead of its own. */
export function gatherDeferred(part: string): Plugin {
  const contents = DEFERRED[part]!.map(
    (module) =>
      `export { ${functionsOf(module).join(', ')} } from ${JSON.stringify(specifierOf(module))};`,
  ).join('\n');
  return {
    name: 'gather-deferred',
    setup: (build) =>
      build.onLoad({ filter: /src[\\/]index\.ts$/ }, () => ({ contents, resolveDir: '.' })),
  };
}

/** Replaces each deferred module by functions that load it when they are first called. */
export const deferModules: Plugin = {
  name: 'defer-modules',
  setup(build) {
    const partOf = (module: string): string | undefined =>
      Object.keys(DEFERRED).find((part) => DEFERRED[part]!.includes(module));
    build.onResolve({ filter: /./ }, ({ path, resolveDir }) => {
      const module = path.startsWith('.')
        ? relative('.', resolve(resolveDir, path)).replaceAll('\\', '/').replace(/\.js$/, '.ts')
        : path;
      return partOf(module) ? { path: module, namespace: 'deferred' } : undefined;
    });
    build.onLoad({ filter: /./, namespace: 'deferred' }, ({ path }) => {
      const stub = (name: string): string => {
        const call = `${/^[A-Z]/.test(name) ? 'new (' : '('}optlayerLoad.${partOf(path)}().${name})(...args)`;
        return `export function ${name}(...args) { return ${call}; }`;
      };
      return { contents: functionsOf(path).map(stub).join('\n') };
    });
  },
};

/** Defines `optlayerLoad`. The literal `require` is for bundlers, which follow it; an ES module has none. */
export function loaderFor(format: string): string {
  const loaders = Object.keys(DEFERRED).map((part) => {
    const file = JSON.stringify(fileOf(part));
    const own = `process.getBuiltinModule("node:module").createRequire(import.meta.url)(${file})`;
    const find =
      format === 'cjs'
        ? `return require(${file})`
        : `try{return ${own}}catch(e){if(typeof require!="function")throw e;return require(${file})}`;
    return `${part}(){const m=(()=>{${find}})();this.${part}=()=>m;return m}`;
  });
  return `const optlayerLoad={${loaders.join(',')}};`;
}
