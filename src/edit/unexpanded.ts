import type { ConfigChange } from '../base/change.js';
import type { Format } from '../base/format.js';
import type { Plain } from '../base/document.js';
import type { ConfigItem } from '../base/item.js';
import type { Layer } from '../data/data.js';
import type { Editor } from '../formats/editing/editors.js';
import { applySplices } from '../formats/editing/splices.js';
import {
  type Escape,
  escapeAfter,
  escapePlain,
  escapeTable,
  mapReferences,
} from '../sources/expansion/escaping.js';
import { holdsReference } from '../sources/expansion/items.js';
import { escapeReferences, unescapeReferences } from '../sources/expansion/references.js';
import { plainToInput } from '../values/plain.js';

// Under `config.expand`, what an edit writes must not depend on the variables of whoever makes it.

const UNKNOWN = { code: 'required', message: 'depends on a variable' } as const;

/** The layer as far as it is known without variables: a value that needs one equals no other. */
export function unexpanded(layer: Layer): Layer {
  const open = new Set<ConfigItem>();
  const items = mapReferences(layer.items, layer.texts, (text, isLiteral, item) => {
    if (isLiteral) return text;
    if (!/(?<!\$)\$\{/.test(text)) return unescapeReferences(text);
    open.add(item);
    return text;
  });
  return {
    ...layer,
    items: layer.items.map((item, index) =>
      open.has(item) ? { ...item, failure: UNKNOWN } : items[index]!,
    ),
  };
}

function escapeChange(change: ConfigChange, escape: Escape): ConfigChange {
  if (change.kind === 'remove') return change;
  if (change.kind === 'add') return escapeTable(change, escape);
  if (change.kind === 'append')
    return { ...change, tables: change.tables.map((table) => escapeTable(table, escape)) };
  const { entry } = change;
  const value = escapePlain(entry.value, entry.name, escape);
  // An element that reads like an old one may be text where that was a variable.
  const kept = change.kept?.map((old, index) =>
    holdsReference(plainToInput((value as readonly Plain[])[index]!)) ? undefined : old,
  );
  return { ...change, entry: { ...entry, value }, kept };
}

/** An editor whose new values read back as they are. */
export function escaping(editor: Editor, format: Format): Editor {
  return async (text, changes, given) => {
    const items = given.items.length > 0 ? format.read(text, given.name, given) : [];
    const edit = (escape: Escape): ReturnType<Editor> =>
      editor(
        text,
        changes.map((change) => escapeChange(change, escape)),
        { ...given, items },
      );
    const splices = await edit(escapeReferences);
    const escape = escapeAfter(format, applySplices(text, splices));
    return escape ? edit(escape) : splices;
  };
}
