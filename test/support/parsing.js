import { ConfigError, defineApp, textSource } from 'optlayer';
import { expect } from 'vitest';

/** Parses without the process's own arguments and variables. `text` is a config file. */
export function parse(app, { text, name = 'app.toml', format, ...input } = {}) {
  const sources = text === undefined ? [] : [textSource(text, { name, format })];
  return app.parse({ argv: [], env: {}, sources, ...input });
}

export function failureOf(app, input) {
  let error;
  try {
    parse(app, input);
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(ConfigError);
  return error;
}

export const appWith = (options, settings) => defineApp({ name: 'app', options, ...settings });

/** The value of an app's one option, `value`. */
export const valueOf = (declaration, input) =>
  parse(appWith({ value: declaration }), input).values.value;

export const codesOf = ({ issues }) => issues.map(({ code }) => code);
export const warningsOf = ({ warnings }) => warnings.map(({ message }) => message);
