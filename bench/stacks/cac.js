import { readFileSync } from 'node:fs';
import { cac } from 'cac';
import { parse } from 'smol-toml';

export function load({ OPTIONS, ARGV, mergeByHand }) {
  const cli = cac('app');
  for (const { name, kind, description } of OPTIONS)
    cli.option(kind === 'boolean' ? `--${name}` : `--${name} <value>`, description);
  return mergeByHand(
    cli.parse(['node', 'app', ...ARGV]).options,
    parse(readFileSync('app.toml', 'utf8')),
  );
}
