import { relative } from 'node:path';
import type { ModuleInfo, Plugin, PluginContext } from 'rollup';
import { MODULES } from './modules.js';

/** Stands for a late module: the first use of one of its names loads it. */
const STAND_IN = '\0late:';
/** The same for a public function, which must exist before it is used. */
const FORWARDER = '\0forward:';
const LOADER = '\0loader';

// A stand-in has no names at first, so the first that is asked for reaches the proxy.
const LOADER_CODE = `
const unloaded = new Proxy({}, {
  get: (_, name, standIn) => Object.setPrototypeOf(standIn, require(standIn.file$))[name],
});
export function loadOnUse(file) {
  const standIn = Object.create(unloaded);
  standIn.file$ = file;
  return standIn;
}`;

export function isStandIn(id: string): boolean {
  return id.startsWith(STAND_IN);
}

function isLate({ ast }: ModuleInfo): boolean {
  return !!ast?.body.some((node) => 'directive' in node && node.directive === 'use late');
}

/** `output/help/render.js` is loaded from `output-help-render.cjs`. */
function fileOf(id: string): string {
  return `${relative(MODULES, id).slice(0, -'.js'.length).split(/[\\/]/).join('-')}.cjs`;
}

function standIn(context: PluginContext, id: string): string {
  const fileName = fileOf(id);
  context.emitFile({ type: 'chunk', id, fileName });
  return `
    import { loadOnUse } from ${JSON.stringify(LOADER)};
    export default loadOnUse('./${fileName}');`;
}

function forwarder({ id, exports }: ModuleInfo): string {
  const functions = exports!.map(
    (name) => `export function ${name}(...args) { return late.${name}(...args); }`,
  );
  return `import late from ${JSON.stringify(STAND_IN + id)};\n${functions.join('\n')}`;
}

/**
 * Gives a module that starts with `'use late'` a file of its own, and makes each use of a name
 * that is imported from it a property of its stand-in. `main` is the module of the public names.
 */
export function lateModules(main: string): Plugin {
  return {
    name: 'late-modules',
    async resolveId(source, importer) {
      if (source.startsWith('\0')) return source;
      if (!importer || !source.startsWith('.')) return undefined;
      const resolved = await this.resolve(source, importer);
      if (!resolved || !isLate(await this.load(resolved))) return resolved;
      return (importer === main ? FORWARDER : STAND_IN) + resolved.id;
    },
    load(id) {
      if (id === LOADER) return LOADER_CODE;
      if (id.startsWith(FORWARDER))
        return forwarder(this.getModuleInfo(id.slice(FORWARDER.length))!);
      if (!isStandIn(id)) return undefined;
      return { code: standIn(this, id.slice(STAND_IN.length)), syntheticNamedExports: true };
    },
  };
}
