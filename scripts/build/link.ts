import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { resolve } from 'node:path';
import { transform } from 'esbuild';
import { type OutputChunk, type Plugin, rollup } from 'rollup';
import { divide } from './divide.js';
import { COMMAND, ENTRIES, type Entry, MAIN, PEERS } from './entries.js';
import {
  commandFile,
  LATE_LIST,
  mainFile,
  partFile,
  PARTS,
  RARE,
  subpathFile,
} from './entry-files.js';
import { withoutInnerClassNames } from './functions.js';
import { isStandIn, lateModules } from './late.js';
import { MODULES } from './modules.js';
import { functionsRunBy } from './starts.js';

const moduleOf = ({ module }: Entry): string => resolve(MODULES, `${module}.js`);
const chunkOf = (entry: Entry): string => (entry === MAIN ? 'optlayer' : `optlayer-${entry.name}`);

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
async function compact(code: string): Promise<string> {
  return (await transform(code, { minify: true, lineLimit: 120, target: 'es2022' })).code;
}

/** Rollup's own version needs a `require` that a part does not list. */
const ownUrl: Plugin = {
  name: 'own-url',
  resolveImportMeta: (property) =>
    property === 'url'
      ? `process.getBuiltinModule('node:url').pathToFileURL(__filename).href`
      : null,
};

interface Linked {
  readonly chunks: readonly OutputChunk[];
  /** A chunk also exports what it shares with others; these are the public names. */
  readonly names: ReadonlyMap<Entry, readonly string[]>;
}

async function splitIntoChunks(): Promise<Linked> {
  const main = moduleOf(MAIN);
  const names = new Map<Entry, string[]>();
  const noteNames: Plugin = {
    name: 'note-names',
    generateBundle() {
      for (const entry of ENTRIES) names.set(entry, this.getModuleInfo(moduleOf(entry))!.exports!);
    },
  };
  const graph = await rollup({
    input: Object.fromEntries(
      [...ENTRIES, COMMAND].map((entry) => [chunkOf(entry), moduleOf(entry)]),
    ),
    external: (id) => isBuiltin(id) || PEERS.includes(id),
    preserveEntrySignatures: 'allow-extension',
    treeshake: { moduleSideEffects: false },
    plugins: [nodeVersions, lateModules(main), ownUrl, noteNames],
    onwarn({ code, message }) {
      if (code !== 'MODULE_LEVEL_DIRECTIVE') throw new Error(message);
    },
  });
  const { output } = await graph.generate({
    format: 'cjs',
    exports: 'named',
    esModule: false,
    externalLiveBindings: false,
    generatedCode: { preset: 'es2015', symbols: false },
    hoistTransitiveImports: false,
    entryFileNames: '[name].cjs',
    chunkFileNames: 'shared-[name].cjs',
    manualChunks: (id) => (id === main || isStandIn(id) ? chunkOf(MAIN) : undefined),
  });
  return { chunks: output.filter((file) => file.type === 'chunk'), names };
}

/** Links `dist/modules` into one file for all that a start runs, and parts for the rest. */
export async function linkForNode(): Promise<void> {
  const { chunks, names } = await splitIntoChunks();
  const fileOf = (entry: Entry): string => `${chunkOf(entry)}.cjs`;
  const idOf = (name: string): string => (name.endsWith('.cjs') ? `./${name}` : name);
  const core = chunks.find(({ fileName }) => fileName === fileOf(MAIN))!;
  const parts = chunks.filter((chunk) => chunk !== core);
  const late = parts.filter(
    ({ isEntry, fileName }) => isEntry && !fileName.startsWith('optlayer-'),
  );

  const lateFiles = late.map(({ fileName }) => fileName);
  const writePart = async (fileName: string, code: string, imports: string[]): Promise<void> =>
    writeFileSync(`dist/${PARTS}/${fileName}`, partFile(await compact(code), imports.map(idOf)));

  mkdirSync(`dist/${PARTS}`);
  await Promise.all(parts.map(({ fileName, code, imports }) => writePart(fileName, code, imports)));
  await writePart(LATE_LIST, '', lateFiles);

  // The core is first written whole, to see what the programs of `starts/` run of it.
  const publicNames = names.get(MAIN)!;
  const whole = withoutInnerClassNames(core.code);
  writeFileSync('dist/index.js', mainFile('esm', whole, core.imports, publicNames));
  const plain = functionsRunBy('plain.js', whole);
  const usual = new Set([...plain, ...functionsRunBy('usual.js', whole)]);
  const { first, rare } = divide(whole, publicNames, { plain, usual });
  await writePart(RARE, rare, [...lateFiles, ...core.imports]);
  await writePart(LATE_LIST, '', [...lateFiles, RARE]);

  const code = await compact(first);
  for (const [format, extension] of [
    ['esm', 'js'],
    ['cjs', 'cjs'],
  ] as const) {
    for (const entry of ENTRIES) {
      const text =
        entry === MAIN
          ? mainFile(format, code, core.imports, publicNames)
          : subpathFile(format, fileOf(entry), names.get(entry)!);
      writeFileSync(`dist/${entry.name}.${extension}`, text);
    }
  }
  writeFileSync(`dist/${COMMAND.name}.js`, commandFile(fileOf(COMMAND)), { mode: 0o755 });
}
