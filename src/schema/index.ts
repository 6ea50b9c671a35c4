import { treeOf } from '../app/internals.js';
import type { App } from '../definition/app.js';
import { buildEnvExample } from './env-example.js';
import { buildJsonSchema } from './json-schema.js';
import { buildMarkdown } from './markdown.js';

type AnyApp = Pick<App, 'name' | 'help'>;

/** A JSON Schema of the app's config file, for editors. */
export function jsonSchema(app: AnyApp): Record<string, unknown> {
  return buildJsonSchema(treeOf(app));
}

/** A Markdown page with a table of settings for the app and each command. */
export function markdownReference(app: AnyApp): string {
  return buildMarkdown(treeOf(app));
}

/** The text of a `.env.example`. */
export function envExample(app: AnyApp): string {
  return buildEnvExample(treeOf(app));
}
