import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { parse } from 'smol-toml';

export function load({ OPTIONS, ARGV, mergeByHand }) {
  const options = {};
  for (const { name, kind } of OPTIONS)
    options[name] = { type: kind === 'boolean' ? kind : 'string' };
  return mergeByHand(
    parseArgs({ args: ARGV, options }).values,
    parse(readFileSync('app.toml', 'utf8')),
  );
}
