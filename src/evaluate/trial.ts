'use late';

import type { ConfigItem } from '../base/item.js';
import { type Conventions, FILE_CONVENTIONS } from '../base/source.js';
import { Binding } from '../data/binding.js';
import { buildData } from '../data/build.js';
import type { Layer } from '../data/data.js';
import type { Surroundings } from '../host/paths.js';
import { Report } from '../report/report.js';
import type { LeafNode } from '../tree/nodes.js';
import { applyChecks } from '../values/elements.js';
import { innermost, isSequence, scalarsOf } from '../values/type.js';
import { evaluateOption } from './option.js';
import { Reading } from './reading.js';
import { readScalar } from './scalars.js';

/** A layer that no source gave, for trying a value out. */
export function layerOf(items: readonly ConfigItem[], conventions = FILE_CONVENTIONS): Layer {
  return { priority: 0, conventions, items, texts: new Map() };
}

/** The value that an option would have if `layer`, all of whose keys are its own, won. */
export function tryLayer(reading: Reading, layer: Layer, base?: unknown): unknown {
  const name = reading.leaf.names[0]!;
  const binding = new Binding(layer, 0);
  const assignments = (binding.options[0] = buildData(layer).map((data) => ({ data, name })));
  reading.report.bindings.push(binding);
  return evaluateOption(reading, [assignments], base).value;
}

/** Whether an option's type and validators take `word` as its text number `position`. */
export function acceptsWord(
  leaf: LeafNode,
  word: string,
  position: number,
  surroundings: Surroundings,
  conventions: Conventions,
): boolean {
  const reading = new Reading(leaf, leaf.path, surroundings, new Report());
  const isMap = leaf.type.shape === 'map';
  const inputs = [isMap ? word.slice(word.indexOf('=') + 1) : word];
  const item = { parents: [], name: leaf.name, inputs, origin: { source: 'argv', name: '' } };
  const scalars = scalarsOf(leaf.type);
  const member = innermost(leaf.type).shape === 'tuple' ? position % scalars.length : undefined;
  const type = scalars[member ?? 0]!;
  const [data] = buildData(layerOf([item], conventions));
  const isFlatList = isSequence(leaf.type) && leaf.type.element === innermost(leaf.type);
  const index = isFlatList ? Math.floor(position / scalars.length) : undefined;
  const value = readScalar(reading, type, data!, { member, index });
  const rules = leaf.checks.filter(
    ({ element, whole }) =>
      member === undefined || (element === undefined ? !whole : element === member),
  );
  try {
    if (reading.errors === 0) applyChecks(rules, type, value, surroundings.cwd, undefined, index);
  } catch (error) {
    reading.refuse('validation', data!, error);
  }
  return reading.errors === 0 && (!isMap || word.indexOf('=') > 0);
}
