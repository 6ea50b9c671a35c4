import { Readable } from 'node:stream';
import { fileSource, option, t, textSource } from 'optlayer';
import { phpIni } from 'optlayer/dialects';
import { yaml } from 'optlayer/yaml';
import { describe, expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith, failureOf, parse } from './support/parsing.js';

const port = option(t.int, { default: 80 });

describe('config.formats', () => {
  const app = appWith(
    { port },
    { config: { default: 'app.yml', formats: [yaml()] }, flags: { printConfig: true } },
  );

  test('chooses by extension for every source', async () => {
    const cwd = folderWith({ 'app.yml': 'port: 1', 'b.YAML': 'port: 2', 'c.toml': 'port = 3' });
    const stream = await app.parseFromStream(Readable.from(['port: 5']), { name: 's.yaml' });
    expect([
      parse(app, { cwd }).values.port,
      parse(app, { cwd, sources: [fileSource('b.YAML')] }).values.port,
      parse(app, { cwd, argv: '--config c.toml' }).values.port,
      parse(app, { sources: [textSource('port: 4', { name: 't.yaml' })] }).values.port,
      stream.values.port,
    ]).toEqual([1, 2, 3, 4, 5]);
  });

  test('comes before a built-in format, and leaves other files to config.format', () => {
    const config = { format: 'json', formats: [phpIni()] };
    const sized = appWith({ limit: option(t.size) }, { config });
    const cwd = folderWith({ 'a.ini': 'limit = 1K', 'b.toml': '{"limit": 2}' });
    expect(parse(sized, { cwd, argv: '--config a.ini' }).values.limit).toBe(1024);
    expect(parse(sized, { cwd, argv: '--config b.toml' }).values.limit).toBe(2);
  });

  test('is written for the default file, and printed by name', () => {
    const printed = (argv) => failureOf(app, { argv }).message;
    expect(parse(app, { argv: '--port 1' }).configToStr()).toBe('port: 1\n');
    expect(printed('--print-config=yml')).toBe('port: 80\n');
    expect(printed('--print-config=toml')).toBe('port = 80\n');
    expect(printed('--print-config=xml')).toContain('use toml, ini, json or yaml');
    expect(app.help()).toMatch(/json\s+or\s+yaml/);
  });
});
