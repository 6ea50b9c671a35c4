'use late';

import type { OptionInfo } from '../base/source.js';
import type { CommandInfo } from '../definition/app.js';
import type { LeafNode, Tree } from './nodes.js';
import { commandsBelow, flagsOf } from './query.js';

function describeOption(leaf: LeafNode): Required<OptionInfo> {
  const { path, parent, name, type, description, variable, settings, secret } = leaf;
  return {
    path,
    parents: [...parent.parents],
    name,
    type: type.name,
    description,
    variable,
    required: settings.required ?? false,
    secret,
    variables: variable === undefined ? [] : [variable, ...leaf.laterVariables],
    was: leaf.formers.map((former) => ({ path: former.path, variable: former.variable })),
    names: flagsOf(leaf).map(({ flag }) => flag),
    validators: [...leaf.transforms, ...leaf.checks].map((rule) => ({
      name: rule.name,
      description: rule.description,
    })),
  };
}

/** The options of an app, as programs and sources are shown them. */
export function describeOptions({ leaves }: Tree): Required<OptionInfo>[] {
  return leaves.map(describeOption);
}

export function describeCommands({ root }: Tree): CommandInfo[] {
  return commandsBelow(root).map(({ path, names, description }) => ({
    path,
    names: [...names],
    description,
  }));
}
