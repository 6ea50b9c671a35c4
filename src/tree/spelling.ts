// How a key is spelled in flags, files and variables.
import { isLower, kebab } from '../base/text.js';
import type { AppSettings } from '../definition/app.js';
import type { CommandNode, Container, LeafNode } from './nodes.js';

function appOf(container: Container): AppSettings {
  return container.parent
    ? appOf(container.parent)
    : ((container as CommandNode).settings as AppSettings);
}

/** `E2E_MODE`, where a capital after a digit starts no word. */
export function isInCapitals(key: string): boolean {
  return !isLower(key.charCodeAt(0)) && !/[a-z]/.test(key);
}

/** The name that `key` gives inside `parent`, by the app's `naming`. */
export function nameIn(parent: Container, key: string): string {
  const dashed = kebab(key);
  if (dashed !== key && isInCapitals(key)) return key;
  const { naming = 'kebab' } = appOf(parent);
  if (naming === 'kebab') return dashed;
  if (naming === 'snake') return dashed.replace(/(?<=[^-])-/g, '_');
  return key.replace(/(?<=[a-z\d])[-_]([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** What `key` adds to a variable. */
export function variableWord(key: string): string {
  return capitalWord(kebab(key));
}

/** The same for an option, whose name mostly has the dashes already. */
export function variableWordOf({ key, name, parent }: LeafNode): string {
  return name === key || appOf(parent).naming ? variableWord(key) : capitalWord(name);
}

function capitalWord(dashed: string): string {
  return dashed.toUpperCase().replace(/[^A-Z\d\u0080-\uffff]/g, '_');
}

/** What stands between the levels of a variable. */
export function separatorIn(container: Container): string {
  return appOf(container).env?.separator ?? '_';
}

/** What the variables of a section or command in `parent` start with. */
export function variableStem(parent: Container, key: string): string | undefined {
  const { variablePrefix } = parent;
  return variablePrefix === undefined
    ? undefined
    : variablePrefix + variableWord(key) + separatorIn(parent);
}

/** A container's `flagPrefix` in kebab-case, which works under any `naming`. */
export function kebabPrefix(container: Container): string {
  return container.kind === 'section'
    ? `${kebabPrefix(container.parent)}${kebab(container.key)}.`
    : '';
}
