/** The part of `node:path` that the core may use, since `posixPaths` must do the same. */
export interface Paths {
  readonly sep: string;
  isAbsolute(path: string): boolean;
  join(...paths: string[]): string;
  resolve(...paths: string[]): string;
  relative(from: string, to: string): string;
  dirname(path: string): string;
  basename(path: string): string;
}

const isAbsolute = (path: string): boolean => path.startsWith('/');

function partsOf(path: string): string[] {
  const parts: string[] = [];
  for (const part of path.split('/')) {
    if (part === '' || part === '.') continue;
    if (part !== '..') parts.push(part);
    else if (parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (!isAbsolute(path)) parts.push(part);
  }
  return parts;
}

function join(...paths: string[]): string {
  const whole = paths.filter(Boolean).join('/');
  return (isAbsolute(whole) ? '/' : '') + partsOf(whole).join('/') || '.';
}

function resolve(...paths: string[]): string {
  return join('/', ...paths.slice(Math.max(0, paths.findLastIndex(isAbsolute))));
}

function relative(from: string, to: string): string {
  const up = partsOf(resolve(from));
  const down = partsOf(resolve(to));
  let shared = 0;
  while (shared < up.length && up[shared] === down[shared]) shared++;
  return [...up.slice(shared).fill('..'), ...down.slice(shared)].join('/');
}

/** Paths where there is no Node; the working directory is the root. */
export const posixPaths: Paths = {
  sep: '/',
  isAbsolute,
  join,
  resolve,
  relative,
  dirname: (path) => (partsOf(path).length > 0 ? join(path, '..') : join(path)),
  basename: (path) => partsOf(path).at(-1) ?? '',
};
