import type { Binder, BoundLayer } from '../bind/bind.js';
import type { Layer } from '../data/data.js';

/** The layers, with those that they include, bound to the app's options, lowest first. */
export function bindLayers(binder: Binder, layers: readonly Layer[]): BoundLayer[] {
  return layers
    .toSorted((a, b) => a.priority - b.priority)
    .flatMap((layer) => (layer.included ? [...layer.included, layer] : layer))
    .map((layer, rank) => binder.layer(layer, rank));
}
