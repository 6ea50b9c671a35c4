import { defineApp, flag, option, t } from 'optlayer';

export function load({ OPTIONS, ARGV }) {
  const options = {};
  for (const { key, kind, preset, description } of OPTIONS) {
    const settings = { default: preset, description };
    options[key] =
      kind === 'boolean' ? flag(settings) : option(kind === 'number' ? t.int : t.string, settings);
  }
  const app = defineApp({
    name: 'app',
    config: { default: 'app.toml' },
    env: { prefix: 'APP' },
    options,
  });
  return app.parse({ argv: ARGV }).values;
}
