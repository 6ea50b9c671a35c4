import type { ArrayNode, Entry, ScalarNode, TableNode } from '../formats/scanner/nodes.js';
import type { Extent } from './extents.js';

/** The scanner's nodes, with how they are written. Aliases share the members of their anchor. */
interface Written {
  readonly extent: Extent;
  /** Of an alias: the name behind the `*`, and the extent of the value that has the anchor. */
  readonly alias?: { readonly name: string; readonly target: Extent };
}

export type ScalarStyle = 'plain' | 'single' | 'double' | 'block';
/** `pair` is a mapping without braces inside brackets: `[a: 1]`. */
export type CollectionStyle = 'block' | 'flow' | 'pair';

export interface YamlScalar extends ScalarNode, Written {
  readonly style: ScalarStyle;
}

export interface YamlArray extends ArrayNode, Written {
  readonly style: CollectionStyle;
  readonly elements: readonly YamlNode[];
}

/** What `<<` brings to a mapping. */
export interface Merge {
  readonly value: YamlNode;
  /** By key, also those that the mapping overrides. */
  readonly entries: ReadonlyMap<string, YamlEntry>;
}

export interface YamlTable extends TableNode, Written {
  readonly style: CollectionStyle;
  readonly entries: readonly YamlEntry[];
  readonly merge?: Merge | undefined;
}

export type YamlNode = YamlScalar | YamlArray | YamlTable;

export interface YamlEntry extends Entry {
  readonly key: [string];
  readonly value: YamlNode;
}
