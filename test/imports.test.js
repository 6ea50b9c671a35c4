import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const source = fileURLToPath(new URL('../src', import.meta.url));

function importsOf(file) {
  const found = readFileSync(join(source, file), 'utf8').matchAll(/from '(\.[^']*)\.js'/g);
  return [...found].map(([, path]) => `${join(dirname(file), path)}.ts`);
}

test('no module of the source imports itself by way of others, not even for types', () => {
  const cleared = new Set();
  const visit = (file, way) => {
    if (cleared.has(file)) return;
    expect(way, `a circle back to ${file}`).not.toContain(file);
    for (const next of importsOf(file)) visit(next, [...way, file]);
    cleared.add(file);
  };
  const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith('.ts'));
  for (const file of files) visit(file, []);
  expect(cleared.size).toBeGreaterThan(100);
});
