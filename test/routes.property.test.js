import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RUNS } from './support/arbitraries.js';
import { appFor, configs, leavesOf, ROUTES } from './support/routes.js';
import { holdsTable } from './support/spellings.js';

/** Whether a file's uses come before the command line's is not this property's concern. */
const byName = (uses) => uses.toSorted((a, b) => a.name.localeCompare(b.name));

const dottedPaths = (value, stem = '') =>
  Object.entries(holdsTable(value) || Array.isArray(value) ? value : {}).flatMap(([key, one]) => [
    stem + key,
    ...dottedPaths(one, `${stem}${key}.`),
  ]);

/** Leaves out each path that reads the same as another, as `a.b` may. */
function unambiguous(given, paths) {
  const all = dottedPaths(given);
  return paths.filter((path) => all.indexOf(path.join('.')) === all.lastIndexOf(path.join('.')));
}

test.each(Object.keys(ROUTES))('a config keeps its values and origins by %s', async (name) => {
  const property = fc.asyncProperty(configs, async ({ level, given }) => {
    const route = ROUTES[name]({ level, given });
    const { chooser, stream, argv, env = {}, cwd, sources, originOf } = route;
    const shown = `${level.name}\n${route.shown ?? ''}\n`;
    const app = appFor(level, route);
    const settings = await (stream === undefined
      ? app.parse({ argv, env, cwd, sources })
      : app.parseFromStream(Readable.from([stream]), { argv, env }));

    expect(settings.values, shown).toEqual({
      ...level.resolve(given),
      ...(chooser && { [chooser]: 'prod' }),
    });
    expect(byName(settings.commands), shown).toEqual(byName(level.uses(given)));
    expect(
      settings.warnings.filter(({ code }) => code !== 'ambiguous'),
      shown,
    ).toEqual([]);
    for (const path of unambiguous(given, leavesOf(level, given)))
      expect(settings.origin(path.join('.')), shown + path.join('.')).toMatchObject(originOf(path));
  });
  await fc.assert(property, { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 5) });
});

test('the configs reach every kind of container', () => {
  const samples = fc.sample(configs, { seed: 1, numRuns: 100 });
  const names = samples.map(({ level }) => level.name).join();
  for (const kind of [
    'map(map(',
    'list(map(',
    'tuple(',
    'section(',
    'sectionList(',
    'sectionMap(',
    'optional(',
    'variant(',
    'nullable(',
    'json',
    'command(',
    'script(',
  ])
    expect(names).toContain(kind);
});
