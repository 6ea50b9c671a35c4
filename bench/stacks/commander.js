import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { parse } from 'smol-toml';

export function load({ OPTIONS, ARGV, mergeByHand }) {
  const program = new Command('app');
  for (const { name, kind, description } of OPTIONS)
    program.option(kind === 'boolean' ? `--${name}` : `--${name} <value>`, description);
  return mergeByHand(
    program.parse(ARGV, { from: 'user' }).opts(),
    parse(readFileSync('app.toml', 'utf8')),
  );
}
