import Ajv from 'ajv';
import fc from 'fast-check';
import { ConfigError, ini, json, objectSource, toml } from 'optlayer';
import { jsonSchema } from 'optlayer/schema';
import { yaml } from 'optlayer/yaml';
import { parse as parseToml, stringify } from 'smol-toml';
import { expect, test } from 'vitest';
import { appAndValues, RUNS, scriptedApp, scripts, text } from './support/arbitraries.js';
import { itemsToData } from './support/items.js';
import { parse } from './support/parsing.js';
import { appFor, configs, namingCommands, ROUTES } from './support/routes.js';

const FORMATS = {
  toml: toml(),
  'strict TOML': toml({ strict: true }),
  ini: ini(),
  json: json(),
  yaml: yaml(),
  'a dialect': toml({
    comment: '!',
    arrayBounds: '<>',
    arrayDelimiter: '|',
    valueSeparator: ':',
    parentSeparator: '/',
  }),
  'a section': toml({ section: 'tool.app', index: 1 }),
};

const settingsOf = appAndValues.chain(({ app, value }) => value.map((values) => ({ app, values })));
const writeOptions = fc.record({ defaults: fc.boolean(), descriptions: fc.boolean() });

const load = ({ app, values }) => parse(app, { sources: [objectSource(values)] });

/** The option that names the profile, if the app has profiles. One is called as their table is. */
const choosers = fc.constantFrom(undefined, 'stage', 'profile');

test.each(Object.keys(FORMATS))('%s reads back the values that it wrote', (name) => {
  const format = FORMATS[name];
  fc.assert(
    fc.property(configs, choosers, writeOptions, (config, chooser, options) => {
      const app = appFor(config.level, { chooser });
      const { sources, argv } = ROUTES[chooser ? 'objectSource, under a profile' : 'objectSource'](
        config,
        chooser,
      );
      const settings = parse(app, { sources, argv });
      const written = settings.configToStr({ ...options, format });
      const again = parse(app, {
        text: written,
        format,
        argv: namingCommands(config.level, config.given),
      });
      expect(again.values, written).toEqual(settings.values);
      expect(again.commands, written).toEqual(settings.commands);
      expect(again.warnings.filter(({ code }) => code !== 'ambiguous')).toEqual([]);
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 2 },
  );
});

test.each(Object.keys(FORMATS))('%s reads back the commands that it wrote', (name) => {
  const format = FORMATS[name];
  fc.assert(
    fc.property(scripts, writeOptions, (argv, options) => {
      let settings;
      try {
        settings = parse(scriptedApp, { argv });
      } catch (error) {
        fc.pre(!(error instanceof ConfigError));
      }
      const written = settings.configToStr({ ...options, format });
      expect(parse(scriptedApp, { text: written, format }).commands, written).toEqual(
        settings.commands,
      );
      const data = name === 'json' ? JSON.parse(written) : name === 'toml' && parseToml(written);
      if (data) expect(new Ajv().validate(jsonSchema(scriptedApp), data), written).toBe(true);
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 4 },
  );
});

test('smol-toml agrees on what we write', () => {
  fc.assert(
    fc.property(settingsOf, (given) => {
      const settings = load(given);
      const written = settings.configToStr({ descriptions: true });
      const data = parseToml(written, { integersAsBigInt: 'asNeeded' });
      const theirs = parse(given.app, { sources: [objectSource(data)] });
      expect(theirs.values, written).toEqual(settings.values);
    }),
    RUNS,
  );
});

test('the JSON Schema accepts what we write', () => {
  fc.assert(
    fc.property(settingsOf, (given) => {
      const ajv = new Ajv({ logger: false });
      const written = load(given).configToStr({ defaults: true, format: 'json' });
      const data = JSON.parse(written, (_, value) =>
        value?.constructor === Object ? Object.assign(Object.create(null), value) : value,
      );
      // ajv leaves a property of this name out of its schemas.
      fc.pre(!written.includes('__proto__'));
      expect(ajv.validate(jsonSchema(given.app), data), written + ajv.errorsText()).toBe(true);
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 2 },
  );
});

test('we agree with smol-toml on the TOML that it writes', () => {
  const { table } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      text.filter((value) => !value.startsWith('B"(')),
      fc.integer(),
      fc.boolean(),
      fc.array(tie('value'), { maxLength: 3 }),
      tie('table'),
    ),
    table: fc.dictionary(
      text.filter((key) => !/^\d+$/.test(key)),
      tie('value'),
      { maxKeys: 4, noNullPrototype: true },
    ),
  }));
  const asText = (data) =>
    JSON.parse(
      JSON.stringify(data, (_, value) => (typeof value === 'object' ? value : String(value))),
    );
  fc.assert(
    fc.property(table, (data) => {
      const written = stringify(data);
      expect(asText(itemsToData(toml().read(written, 'a.toml'))), written).toEqual(
        asText(parseToml(written)),
      );
    }),
    RUNS,
  );
});
