import { readFileSync } from 'node:fs';

export interface Entry {
  /** Its files in `dist`. */
  readonly name: string;
  /** Its module in `src`, without an extension. */
  readonly module: string;
}

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

export const PEERS = Object.keys(manifest.peerDependencies);
export const MAIN: Entry = { name: 'index', module: 'index' };
export const COMMAND: Entry = { name: 'cli', module: 'cli/main' };

/** What can be imported: `optlayer/NAME` in the manifest's `exports` is `src/NAME/index.ts`. */
export const ENTRIES: Entry[] = [
  MAIN,
  ...Object.keys(manifest.exports)
    .filter((subpath) => subpath !== '.' && subpath !== './package.json')
    .map((subpath) => subpath.slice('./'.length))
    .map((name) => ({ name, module: `${name}/index` })),
];
