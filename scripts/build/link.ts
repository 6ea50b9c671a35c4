import { existsSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { resolve } from 'node:path';
import { transform } from 'esbuild';
import { type Plugin, rollup } from 'rollup';
import { COMMAND, ENTRIES, type Entry, MAIN, PEERS } from './entries.js';
import { isStandIn, lateModules } from './late.js';
import { MODULES } from './modules.js';

// Node 20 can load nothing but CommonJS without waiting, so that is what all the files are.
const LINKED = 'node';
const CORE = 'optlayer';

const moduleOf = ({ module }: Entry): string => resolve(MODULES, `${module}.js`);
const chunkOf = (entry: Entry): string => (entry === MAIN ? CORE : `${CORE}-${entry.name}`);
const fileOf = (entry: Entry): string => `./${LINKED}/${chunkOf(entry)}.cjs`;

/** Takes `NAME.node.ts`, where there is one, in place of `NAME.ts`. */
const nodeVersions: Plugin = {
  name: 'node-versions',
  resolveId(source, importer) {
    if (!importer || !source.startsWith('.')) return undefined;
    const file = resolve(importer, '..', `${source.slice(0, -'.js'.length)}.node.js`);
    return existsSync(file) ? file : undefined;
  },
};

/**
 * Less to scan at each start. Without a `format`, esbuild keeps the top-level names; that and short
 * lines keep a stack trace readable.
 */
const compact: Plugin = {
  name: 'compact',
  renderChunk: async (code) =>
    (await transform(code, { minify: true, lineLimit: 120, target: 'es2022' })).code,
};

/** An `import` of CommonJS would have Node scan it for its exports, which takes longer than a parse. */
function esModuleFor(entry: Entry, names: readonly string[]): string {
  return `import { createRequire } from 'node:module';

let linked;
try {
  linked = createRequire(import.meta.url)('${fileOf(entry)}');
} catch (error) {
  // A bundler has moved this file, and followed the plain call.
  if (typeof require !== 'function') throw error;
  linked = require('${fileOf(entry)}');
}

export const { ${names.join(', ')} } = linked;
`;
}

function commonJsFor(entry: Entry, names: readonly string[]): string {
  return `'use strict';
const linked = require('${fileOf(entry)}');

Object.defineProperty(exports, '__esModule', { value: true });
${names.map((name) => `exports.${name} = linked.${name};\n`).join('')}`;
}

/** The linked files also export what they share with each other; these show the public names only. */
const entryFiles: Plugin = {
  name: 'entry-files',
  writeBundle() {
    for (const entry of ENTRIES) {
      const names = this.getModuleInfo(moduleOf(entry))!.exports!;
      writeFileSync(`dist/${entry.name}.js`, esModuleFor(entry, names));
      writeFileSync(`dist/${entry.name}.cjs`, commonJsFor(entry, names));
    }
    writeFileSync(
      `dist/${COMMAND.name}.js`,
      `#!/usr/bin/env node\nimport '${fileOf(COMMAND)}';\n`,
      {
        mode: 0o755,
      },
    );
  },
};

/** Links `dist/modules` into one file for all that a start runs, and others for the rest. */
export async function linkForNode(): Promise<void> {
  const main = moduleOf(MAIN);
  const linked = await rollup({
    input: Object.fromEntries(
      [...ENTRIES, COMMAND].map((entry) => [chunkOf(entry), moduleOf(entry)]),
    ),
    external: (id) => isBuiltin(id) || PEERS.includes(id),
    preserveEntrySignatures: 'allow-extension',
    treeshake: { moduleSideEffects: false },
    plugins: [nodeVersions, lateModules(main), compact, entryFiles],
    onwarn({ code, message }) {
      if (code !== 'MODULE_LEVEL_DIRECTIVE') throw new Error(message);
    },
  });
  await linked.write({
    dir: `dist/${LINKED}`,
    format: 'cjs',
    exports: 'named',
    esModule: false,
    externalLiveBindings: false,
    generatedCode: { preset: 'es2015', symbols: false },
    hoistTransitiveImports: false,
    entryFileNames: '[name].cjs',
    chunkFileNames: 'shared-[name].cjs',
    manualChunks: (id) => (id === main || isStandIn(id) ? CORE : undefined),
  });
}
