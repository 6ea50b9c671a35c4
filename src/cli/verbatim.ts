import { isIncludeKey, namesIn } from '../app/includes.js';
import type { Format } from '../base/format.js';
import type { ConfigDocument } from '../base/document.js';
import type { Layer } from '../data/data.js';
import { unexpanded } from '../edit/unexpanded.js';
import { mapReferences, writeEscaped } from '../sources/expansion/escaping.js';
import type { Tree } from '../tree/nodes.js';

/** A file with what a conversion must carry over as it is: its includes and its variables. */
export interface Verbatim {
  /** Its settings. One that needs a variable has no value. */
  readonly layer: Layer;
  /** The same for two files only if they include the same files and use the same variables. */
  readonly signature: unknown;
  readonly write: (format: Format, document: ConfigDocument) => string;
}

export function verbatim(tree: Tree, written: Layer): Verbatim {
  const { include = '', expand } = tree.settings.config ?? {};
  const whole = expand ? unexpanded(written) : written;
  const included = whole.items
    .filter((item) => isIncludeKey(tree, item))
    .flatMap((item) => namesIn({ ...item, failure: undefined }));
  const templates: string[] = [];
  const open = expand ? whole.items.filter(({ failure }) => failure) : [];
  mapReferences(open, whole.texts, (text, isLiteral) => {
    if (!isLiteral) templates.push(text);
    return text;
  });
  const all = templates.join('\0');
  return {
    layer: { ...whole, items: whole.items.filter((item) => !isIncludeKey(tree, item)) },
    signature: [included, [...(all.match(/(?<!\$)\$\{[^}\0]*\}?/g) ?? [])].sort()],
    write(format, settings) {
      const key = included.length > 0 ? [{ name: include, value: included, verbatim: true }] : [];
      const document = { ...settings, entries: [...key, ...settings.entries] };
      return expand
        ? writeEscaped(format, document, (text) => all.includes(text))
        : format.write(document);
    },
  };
}
