import { type ConfigItem, isInputArray, isMarker, OPEN } from '../base/item.js';
import type { ArrayData, Data, Layer, Table } from './data.js';

/** A table or array on the way to a table that is still open. */
interface Opened {
  readonly data: Table | ArrayData | undefined;
  readonly children: Data[];
  readonly outer: Opened | undefined;
  inner?: Map<string, Opened>;
}

export function valueOf(item: ConfigItem, layer: Layer): Data {
  const { name: key, inputs, split } = item;
  const input = inputs.length === 1 ? inputs[0]! : inputs;
  return isInputArray(input)
    ? { kind: 'array', key, item, layer, inputs: input, elements: undefined, depth: undefined }
    : { kind: 'scalar', key, item, layer, input: item.isNull ? null : input, index: -1, split };
}

function inside(outer: Opened, data: Table | ArrayData): Opened {
  return { data, children: data.kind === 'table' ? data.members : data.elements!, outer };
}

class Builder {
  readonly top: Opened = { data: undefined, children: [], outer: undefined };
  /** The arrays whose items give an index as a key. */
  private indexed: Set<Data> | undefined;

  constructor(private readonly layer: Layer) {}

  /** Follows the first `length` of an item's `parents`, through the tables that are open. */
  descend(item: ConfigItem, length: number, opens: boolean): Opened {
    const { parents, opensArrays } = item;
    const active = opens && !item.inline && !item.passive;
    let at = this.top;
    for (let depth = 1; depth <= length; depth++) {
      const key = parents[depth - 1]!;
      const startsArray = opensArrays?.includes(parents.length + Number(!opens) - depth);
      let next = startsArray ? undefined : at.inner?.get(key);
      if (!next) {
        let data = startsArray ? undefined : this.continued(at, key, active, item);
        if (!data) {
          data = startsArray ? this.array(item, depth) : this.table(item, depth, false, active);
          if (startsArray) (this.indexed ??= new Set()).add(data);
          at.children.push(data);
        }
        next = inside(at, data);
        if (opens) (at.inner ??= new Map()).set(key, next);
      }
      at = next;
    }
    return at;
  }

  open(item: ConfigItem): void {
    const depth = item.parents.length;
    const outer = this.descend(item, depth - 1, true);
    const table = this.table(item, depth, true, !item.passive);
    const last = outer.children.at(-1);
    const isRun = last?.kind === 'array' && last.key === table.key && last.depth !== undefined;
    if (!item.element) outer.children.push(table);
    else if (isRun && !this.indexed?.has(last)) last.elements!.push(table);
    else outer.children.push(this.array(item, depth, [table]));
    (outer.inner ??= new Map()).set(table.key, inside(outer, table));
  }

  close({ parents }: ConfigItem): void {
    let at: Opened | undefined = this.top;
    for (const key of parents) at = at?.inner?.get(key);
    // A copy has no spare room, and there may be very many small tables.
    if (at?.data?.kind === 'table' && at.data.declared) at.data.members = at.children.slice();
    while (at?.outer) {
      const outer: Opened = at.outer;
      outer.inner!.delete(at.data!.key);
      const staysOpen = outer.inner!.size > 0 || (outer.data as Table | undefined)?.declared;
      at = staysOpen ? undefined : outer;
    }
  }

  /** The node that the item before left off in, if this one can go on in it. */
  private continued(
    at: Opened,
    key: string,
    active: boolean,
    { former }: ConfigItem,
  ): Table | ArrayData | undefined {
    const last = at.children.at(-1);
    if (last?.key !== key || last.kind === 'scalar') return undefined;
    // A table's own item says under which name all of it came.
    if (last.item.former !== former) return undefined;
    const fits =
      last.kind === 'table' ? !last.declared && last.active === active : this.indexed?.has(last);
    return fits ? last : undefined;
  }

  private table(item: ConfigItem, depth: number, declared: boolean, active: boolean): Table {
    const key = item.parents[depth - 1]!;
    return { kind: 'table', key, item, layer: this.layer, members: [], declared, active, depth };
  }

  private array(item: ConfigItem, depth: number, elements: Data[] = []): ArrayData {
    const key = item.parents[depth - 1]!;
    return { kind: 'array', key, item, layer: this.layer, inputs: undefined, elements, depth };
  }
}

/** A layer's items as one tree: the members of its top level. */
export function buildData(layer: Layer, items = layer.items): Data[] {
  const builder = new Builder(layer);
  // Neighbouring items mostly share one `parents` array.
  let parents: readonly string[] | undefined;
  let siblings = builder.top.children;
  for (const item of items) {
    if (isMarker(item)) {
      parents = undefined;
      if (item.name !== OPEN) builder.close(item);
      else if (item.parents.length > 0) builder.open(item);
      continue;
    }
    if (item.parents !== parents || item.opensArrays)
      siblings = builder.descend(item, (parents = item.parents).length, false).children;
    siblings.push(valueOf(item, layer));
  }
  return builder.top.children;
}
