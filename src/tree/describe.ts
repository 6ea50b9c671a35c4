import type { OptionInfo } from '../base/source.js';
import type { Tree } from './nodes.js';

/** The options of an app, as programs and sources are shown them. */
export function describeOptions({ leaves }: Tree): OptionInfo[] {
  return leaves.map(({ path, parent, name, type, description, variable, settings, secret }) => ({
    path,
    parents: [...parent.parents],
    name,
    type: type.name,
    description,
    variable,
    required: settings.required ?? false,
    secret,
  }));
}
