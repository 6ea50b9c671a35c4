import convict from 'convict';
import { parse } from 'smol-toml';

const FORMATS = { string: String, number: 'int', boolean: Boolean };

export function load({ OPTIONS, ARGV }) {
  const schema = {};
  for (const { key, name, variable, kind, preset, description } of OPTIONS) {
    schema[key] = {
      doc: description,
      format: FORMATS[kind],
      default: preset,
      env: variable,
      arg: name,
    };
  }
  convict.addParser({ extension: 'toml', parse });
  return convict(schema, { args: ARGV }).loadFile('app.toml').validate().getProperties();
}
