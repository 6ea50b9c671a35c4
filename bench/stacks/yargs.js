import { readFileSync } from 'node:fs';
import { parse } from 'smol-toml';
import yargs from 'yargs';

export function load({ OPTIONS, ARGV }) {
  const options = {};
  for (const { name, kind, preset, description } of OPTIONS)
    options[name] = { type: kind, default: preset, description };
  return yargs(ARGV)
    .options(options)
    .env('APP')
    .config({ ...parse(readFileSync('app.toml', 'utf8')) })
    .parseSync();
}
