// Compiled by the oldest TypeScript that is supported, without Node's own declarations.
import { command, defineApp, type Infer, option, section, t } from 'optlayer';
import { completionScript } from 'optlayer/completion';
import { gitConfig } from 'optlayer/dialects';
import { updateConfig } from 'optlayer/edit';
import { jsonSchema } from 'optlayer/schema';
import { watch } from 'optlayer/watch';
import { yaml } from 'optlayer/yaml';

const app = defineApp({
  options: { db: section({ port: option(t.int, { default: 1 }), host: option(t.string) }) },
  commands: { migrate: command({ options: { steps: option(t.int, { default: 1 }) } }) },
});
const settings = app.parse();

export const values: Infer<typeof app> = settings.values;
export const port: number = values.db.port;
export const steps: number =
  settings.command?.name === 'migrate' ? settings.command.values.steps : 0;
// @ts-expect-error It has no default.
export const host: string = values.db.host;
// @ts-expect-error There is no such option.
settings.origin('db.prot');

export const subpaths = [completionScript, gitConfig, updateConfig, jsonSchema, watch, yaml];
