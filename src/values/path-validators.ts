import { Refusal } from '../base/errors.js';
import { path } from '../host/builtins.js';
import { canAccess, statOf } from '../host/files.js';
import { checkRule, type Rule, transformRule, type Validator } from './validator.js';

function pathRule(
  name: string,
  description: string,
  passes: (file: string) => boolean | undefined,
  kind: 'file' | 'directory' = 'file',
): Validator {
  const check: Rule['check'] = (value, { cwd }) => {
    const file = path.resolve(cwd, String(value));
    if (value !== '' && passes(file)) return;
    const stats = value === '' ? undefined : statOf(file);
    const found = stats ? `a ${stats.isDirectory() ? 'directory' : 'file'}` : 'nothing';
    throw new Refusal(`is not ${description}: ${found} is there`);
  };
  return checkRule(name, description, check, { pure: false, facts: { path: kind } });
}

export const existingFile = pathRule(
  'existingFile',
  'an existing file',
  (file) => statOf(file)?.isDirectory() === false,
);
export const existingDirectory = pathRule(
  'existingDirectory',
  'an existing directory',
  (file) => statOf(file)?.isDirectory(),
  'directory',
);
export const existingPath = pathRule('existingPath', 'an existing path', (file) => !!statOf(file));
export const nonexistentPath = pathRule(
  'nonexistentPath',
  'an unused path',
  (file) => !statOf(file),
);
export const readable = pathRule('readable', 'a readable path', (file) => canAccess(file, 'R_OK'));
export const writable = pathRule('writable', 'a writable path', (file) => canAccess(file, 'W_OK'));
export const executable = pathRule('executable', 'an executable path', (file) =>
  canAccess(file, 'X_OK'),
);

/** Keeps a path that exists; else gives it joined to `directory`, if that exists. */
export function fileOnDefaultPath(directory: string): Validator {
  const transform: Rule['transform'] = (text, { cwd }) => {
    const found = [text, path.join(directory, text)].find((file) =>
      statOf(path.resolve(cwd, file)),
    );
    if (found === undefined || text === '')
      throw new Refusal(`is neither here nor in ${directory}`);
    return found;
  };
  const more = { pure: false, facts: { path: 'file' } } as const;
  return transformRule('fileOnDefaultPath', `a file here or in ${directory}`, transform, more);
}
