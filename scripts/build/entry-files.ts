// Node 20 loads nothing but CommonJS without waiting, and CommonJS cannot import an ES module. So
// the core is written into index.js and index.cjs, which makes a start one file, and every other
// chunk is a part: a function that is run once for the core that asks for it.

/** The names by which chunks ask for the core, and the core for its list of late parts. */
export const CORE = './optlayer.cjs';
export const LATE_LIST = 'optlayer-late.cjs';
export const RARE = 'optlayer-rare.cjs';
export const PARTS = 'parts';

/** Where a subpath finds the linker: on a public function, so that no export is added. */
const LINK = `defineApp[Symbol.for('optlayer.link')]`;

const linker = (builtin: string): string => `const core = {};
const linked = new Map();

function link(part) {
  if (linked.size === 0) core.share$?.();
  if (!linked.has(part)) {
    const exports = {};
    part.run(exports, (id) => {
      if (id === '${CORE}') return core;
      if (id.startsWith('node:')) return ${builtin};
      const found = part.imports[id]();
      return id.startsWith('./') ? link(found) : found;
    });
    linked.set(part, exports);
  }
  return linked.get(part);
}
`;

export type Format = 'esm' | 'cjs';

/** Each `require` is literal, so that bundlers and file tracers can follow it. */
export function partFile(code: string, imports: readonly string[]): string {
  const loaders = imports
    .filter((id) => id !== CORE)
    .map((id) => `  '${id}': () => require('${id}'),\n`);
  return `exports.imports = {\n${loaders.join('')}};
exports.run = (function (exports, require) {
${code}});
`;
}

/** Defines `loadPart`. An `import` would have Node scan the part for its exports, which is slow. */
function loader(format: Format, fileName: string): string {
  const file = `'./${PARTS}/${fileName}'`;
  if (format === 'cjs') return `'use strict';\nconst loadPart = () => require(${file});\n`;
  return `function loadPart() {
  try {
    return process.getBuiltinModule('node:module').createRequire(import.meta.url)(${file});
  } catch (error) {
    // A bundler has moved this file, and followed the plain call.
    if (typeof require !== 'function') throw error;
    return require(${file});
  }
}
`;
}

function exportsOf(format: Format, from: string, names: readonly string[]): string {
  if (format === 'esm') return `export const {\n  ${names.join(',\n  ')},\n} = ${from};\n`;
  const lines = names.map((name) => `exports.${name} = ${from}.${name};\n`);
  return `Object.defineProperty(exports, '__esModule', { value: true });\n${lines.join('')}`;
}

export function mainFile(
  format: Format,
  code: string,
  builtins: readonly string[],
  names: readonly string[],
): string {
  // Importing `node:fs` as an ES module loads its promise and stream layers, which is slow, and
  // a bundle that is an ES module may have no `require`.
  const find = format === 'esm' ? 'process.getBuiltinModule' : 'require';
  return `${loader(format, LATE_LIST)}
${linker(format === 'esm' ? `${find}(id)` : 'part.imports[id]()')}
const builtins = { ${builtins.map((id) => `'${id}': ${find}('${id}')`).join(', ')} };

(function (exports, require) {
${code}})(core, (id) => builtins[id] ?? link(loadPart().imports[id]()));

const names = core.names$ ?? core;
Object.defineProperty(names.defineApp, Symbol.for('optlayer.link'), { value: link });
${exportsOf(format, 'names', names)}`;
}

export function subpathFile(format: Format, fileName: string, names: readonly string[]): string {
  const main =
    format === 'esm'
      ? `import { defineApp } from './index.js';`
      : `const { defineApp } = require('./index.cjs');`;
  return `${loader(format, fileName)}${main}

const part = ${LINK}(loadPart());

${exportsOf(format, 'part', names)}`;
}

export function commandFile(fileName: string): string {
  return `#!/usr/bin/env node
${loader('esm', fileName)}import { defineApp } from './index.js';

${LINK}(loadPart());
`;
}
