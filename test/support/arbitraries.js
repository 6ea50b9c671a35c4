import fc from 'fast-check';
import { command, defineApp, flag, option, section, sectionList, t } from 'optlayer';
import { anyRecord } from './shapes.js';

export { text } from './text.js';

export const RUNS = {
  seed: Number(process.env.SEED ?? 1),
  numRuns: Number(process.env.RUNS ?? 200),
};

const spellings = fc.record({
  naming: fc.constantFrom(undefined, 'camel', 'snake'),
  optionDefaults: fc.record({ negatable: fc.boolean(), argv: fc.boolean() }),
});

/** An app, and an arbitrary of values for it that `objectSource` takes. */
export const appAndValues = fc
  .tuple(anyRecord, spellings)
  .map(([{ options, given }, settings]) => ({
    options,
    app: defineApp({ name: 'app', options, ...settings }),
    value: given,
  }));

const steps = {
  options: {
    size: option(t.int, { default: 1 }),
    tag: option(t.list(t.string), { greedy: false }),
    net: section({ up: flag() }),
    hop: sectionList({ to: option(t.string) }),
  },
};

export const scriptedApp = defineApp({
  name: 'app',
  configurable: true,
  options: { build: flag() },
  commands: {
    build: command({ ...steps, commands: { stage: command({ ...steps, repeatable: true }) } }),
    move: command({ ...steps, repeatable: true, commands: { slow: command(steps) } }),
    turn: command({ repeatable: true }),
    idle: command(steps),
  },
});

/** Command lines for `scriptedApp`. */
export const scripts = fc
  .array(
    fc.tuple(
      fc.constantFrom('build', 'build.stage', 'move', 'move slow', 'idle'),
      fc.subarray(['--size 4', '--tag x', '--net.up', '--hop.0.to y']),
      fc.boolean(),
    ),
    { maxLength: 5 },
  )
  .map((uses) =>
    uses
      .map(([name, options, turns]) => `${name} ${options.join(' ')} ${turns ? 'turn' : ''}`)
      .join(' '),
  );
