import { loadConfig } from 'c12';
import { parseArgs } from 'citty';

export async function load({ OPTIONS, ARGV, mergeByHand }) {
  const args = {};
  for (const { name, kind, description } of OPTIONS)
    args[name] = { type: kind === 'boolean' ? kind : 'string', description };
  const { config } = await loadConfig({ configFile: 'app.toml', rcFile: false });
  return mergeByHand(parseArgs(ARGV, args), config);
}
