import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { ConfigError, objectSource, option, t } from 'optlayer';
import { updateConfig } from 'optlayer/edit';
import { yaml } from 'optlayer/yaml';
import { expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { RUNS } from './support/arbitraries.js';
import { folderWith } from './support/folders.js';
import { itemsToData } from './support/items.js';
import { appWith, parse } from './support/parsing.js';
import { data, dice, editedTo, varied, writtenFreely } from './support/yaml.js';

const theirs = (text) => parseYaml(text, { merge: true, maxAliasCount: -1 }) ?? {};
const ours = (text) => itemsToData(yaml().read(text, 'app.yaml'));
const asText = (value) =>
  JSON.parse(JSON.stringify(value, (_, each) => (typeof each === 'object' ? each : String(each))));

/** A text and what it holds. The package does not read back all that it writes. */
function sample(value, roll, withAliases) {
  let text, held;
  try {
    held = theirs((text = writtenFreely(value, roll, withAliases)));
  } catch {
    fc.pre(false);
  }
  fc.pre(!/[\0-\x08\v-\x1f]|[|>]\d?\+/.test(text) && !JSON.stringify(held).includes('null'));
  return [text, held];
}

test('we read what the yaml package reads', () => {
  fc.assert(
    fc.property(data, dice, (value, roll) => {
      const [text, held] = sample(value, roll, true);
      expect(ours(text), text).toEqual(asText(held));
    }),
    RUNS,
  );
});

test.each([
  ['an edit gives the values asked for', false],
  ['with aliases it does too, or it is refused for changing one', true],
])('%s', (_, withAliases) => {
  fc.assert(
    fc.property(data, data, dice, (value, spare, roll) => {
      const [text, before] = sample(value, roll, withAliases);
      const after = varied(before, spare, roll);
      let edited;
      try {
        edited = editedTo(text, before, after);
      } catch (error) {
        if (!withAliases || !(error instanceof ConfigError))
          throw new Error(text, { cause: error });
        return void expect(error.message).toMatch(/would change with it, through the alias/);
      }
      const both = `${text}\nbecame\n${edited}`;
      expect(() => theirs(edited), both).not.toThrow();
      expect(theirs(edited), both).toEqual(after);
      expect(ours(edited), both).toEqual(asText(after));
    }),
    { ...RUNS, numRuns: RUNS.numRuns * 3 },
  );
});

const PIECES = [
  ...'-?:,[]{}#&*!|>\'"%\\ \t\nab1',
  ': ',
  '- ',
  '\n  ',
  '&a ',
  '*a',
  '<<: ',
  '!!str ',
  '---\n',
  '? ',
];

test('any text gives items or an issue, and what is read can be edited', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 14 }), (piece) => {
      const text = `a: ${piece}\n`;
      let before;
      try {
        before = ours(text);
      } catch (error) {
        return void expect(error, text).toBeInstanceOf(ConfigError);
      }
      // The package lets an anchor or a tag before `?` pass, though that is no YAML.
      fc.pre(
        !/\*|[&!].*\?/.test(text) &&
          !yaml()
            .read(text, '')
            .some((item) => item.opensArrays),
      );
      for (const after of [
        { ...before, a: 'x' },
        { ...before, z: ['x'] },
        { ...before, a: { z: 'x\ny' } },
      ]) {
        const edited = editedTo(text, before, after);
        expect(() => ours(edited), `${text}\nbecame\n${edited}`).not.toThrow();
        expect(ours(edited), `${text}\nbecame\n${edited}`).toEqual(after);
      }
    }),
    { ...RUNS, numRuns: RUNS.numRuns * 10 },
  );
});

test('free-form data reads back, written or edited, and means the same to the yaml package', async () => {
  const app = appWith({ data: option(t.json) }, { config: { formats: [yaml()] } });
  const file = join(folderWith(), 'app.yaml');
  const list = fc.array(fc.oneof(data, fc.constantFrom(null, 0.5, 'inf', [null], [])), {
    maxLength: 3,
  });
  const expectHeld = (held) => {
    const text = readFileSync(file, 'utf8');
    expect(parse(app, { argv: ['--config', file] }).values, text).toEqual(held);
    expect(theirs(text), text).toEqual(held);
  };
  await fc.assert(
    fc.asyncProperty(list, list, async (first, second) => {
      const settings = parse(app, { sources: [objectSource({ data: first })] });
      writeFileSync(file, settings.configToStr({ format: yaml() }));
      expectHeld({ data: first });
      await updateConfig(app, file, { data: second });
      expectHeld({ data: second });
    }),
    RUNS,
  );
});
