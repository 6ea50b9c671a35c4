'use late';

import type { ConfigItem } from '../../base/item.js';
import type { Environment } from '../../base/source.js';
import type { Tree } from '../../tree/nodes.js';
import type { ValueType } from '../../values/type.js';
import { expandItem } from './items.js';
import { literalsIn, quotedIn } from './quoting.js';
import { type Definition, Variables } from './variables.js';

/** Puts variables into the values of one parse. */
export interface Expander {
  /** Takes the variables of a .env file, lowest file first, and gives them back to be read. */
  define(
    file: string,
    given: Record<string, string>,
    isLiteral: (name: string) => boolean,
  ): Environment;
  /** The items of a .env file, once all such files are defined. */
  ofDotenv(items: readonly ConfigItem[]): ConfigItem[];
  /** The items of a config file; `texts` are the documents that their origins point into. */
  ofFile(
    items: readonly ConfigItem[],
    texts: ReadonlyMap<string, string | undefined>,
  ): ConfigItem[];
}

function takesJson(type: ValueType): boolean {
  return type.shape === 'map' ? takesJson(type.element) : type.shape === 'scalar' && !!type.isJson;
}

export function createExpander(tree: Tree, env: Environment): Expander {
  const variables = new Variables(tree, env);
  const { expand = false, empty } = tree.settings.env ?? {};
  const files = new Map<string, Map<string, Definition>>();
  /** Each `NAME_FILE`, expanded at once: its item will hold what is in that file. */
  const pointers = new Map<Definition, ConfigItem>();

  const expandPointer = (definition: Definition): string => {
    const { name, text } = definition;
    const item = { parents: [], name, inputs: [text], origin: { source: 'dotenv', name } };
    const expanded = expandItem(item, variables, () => false, definition);
    pointers.set(definition, expanded);
    return expanded.inputs[0] as string;
  };
  const isPointer = ({ name, isLiteral }: Definition): boolean =>
    !isLiteral &&
    name.endsWith('_FILE') &&
    !tree.variables.has(name) &&
    variables.isSecret(name.slice(0, -'_FILE'.length));

  let last: { definition: Definition; quoted: Set<string> } | undefined;
  const expandVariable = (item: ConfigItem): ConfigItem[] => {
    const definition = files.get(item.origin.name)?.get(item.label!);
    if (!definition || definition.isLiteral) return [item];
    const pointer = pointers.get(definition);
    if (pointer) return [pointer.failure ? { ...item, failure: pointer.failure } : item];
    const isLiteral = (_: ConfigItem, input: string): boolean => {
      if (last?.definition !== definition) last = { definition, quoted: quotedIn(definition.text) };
      return last.quoted.has(input);
    };
    const mayBeJson =
      item.inputs[0] === definition.text &&
      tree.variables.get(item.flag!)?.some(({ type }) => takesJson(type));
    const expanded = expandItem(item, variables, isLiteral, definition, mayBeJson);
    const isEmptied = expanded.inputs[0] === '' && item.inputs[0] === definition.text;
    return isEmptied && empty !== 'value' ? [] : [expanded];
  };

  return {
    define(file, given, isLiteral) {
      const own = Object.entries(given).map(([name, text]) =>
        variables.define(name, text, !expand || isLiteral(name)),
      );
      files.set(file, new Map(own.map((definition) => [definition.name, definition])));
      const paths = own.filter(isPointer).map((pointer) => [pointer.name, expandPointer(pointer)]);
      return { ...given, ...Object.fromEntries(paths) };
    },
    ofDotenv: (items) => items.flatMap(expandVariable),
    ofFile(items, texts) {
      const isLiteral = literalsIn(texts);
      return items.map((item) => expandItem(item, variables, isLiteral));
    },
  };
}
