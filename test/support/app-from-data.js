const mapValues = (record = {}, change) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));

/** Takes anything, and so shows what `t.schema` is handed. */
const ANYTHING = { '~standard': { version: 1, vendor: 'test', validate: (value) => ({ value }) } };

const WORDS = {
  name: 'words',
  parse: (text) => text.split('/'),
  format: (words) => words.join('/'),
};

export function typeFrom(optlayer, type = 'string') {
  const { t } = optlayer;
  if (type === 'schema') return t.schema(ANYTHING);
  if (type === 'custom') return t.custom(WORDS);
  if (typeof type === 'string') return t[type];
  const [[name, argument]] = Object.entries(type);
  if (name === 'tuple') return t.tuple(...argument.map((member) => typeFrom(optlayer, member)));
  if (name === 'quantity' || name === 'choice') return t[name](argument);
  return t[name](typeFrom(optlayer, argument));
}

/**
 * Turns a definition kept as data into an app of one build of optlayer. With `trace`, everything
 * gets every callback, each of which calls `trace(callback, key, argument)`.
 */
export function appFrom(optlayer, { config, ...root }, trace) {
  function toValidator([name, ...args]) {
    const builtin = optlayer[name];
    if (typeof builtin !== 'function') return builtin;
    return builtin(...(['and', 'or', 'not'].includes(name) ? args.map(toValidator) : args));
  }

  function toOption({ kind = 'option', type, options, check, transform, ...settings }, key) {
    if (kind === 'section' || kind === 'sectionList')
      return optlayer[kind](mapValues(options, toOption), settings);
    const all = {
      ...settings,
      check: check?.map(toValidator),
      transform: transform?.map(toValidator),
      ...(trace && { each: (value) => trace('each', key, value) }),
    };
    if (kind === 'count') return optlayer.count(all);
    if (kind === 'flag')
      return optlayer.flag(type ? { ...all, type: typeFrom(optlayer, type) } : all);
    return optlayer[kind](typeFrom(optlayer, type), all);
  }

  /** `onStart` is kept as the switches that it makes: `[['disable', 'build']]`. */
  function withCallbacks({ onStart = [], ...settings }, key) {
    if (!trace) return settings;
    return {
      ...settings,
      onStart(context) {
        trace('onStart', key, context.argumentsLeft);
        for (const [action, target] of onStart) context[action](target);
      },
      onComplete: (values) => trace('onComplete', key, values),
      run: (values) => trace('run', key, values),
    };
  }

  function toLevel({ options, commands, groups, ...settings }, key) {
    return {
      ...withCallbacks(settings, key),
      options: mapValues(options, toOption),
      commands: mapValues(commands, (inner, name) => optlayer.command(toLevel(inner, name))),
      groups: groups && mapValues(groups, withCallbacks),
    };
  }

  function toConfig({ format, dialect, transform, ...settings }) {
    const chosen = format || dialect ? optlayer[format ?? 'toml'](dialect) : undefined;
    return { ...settings, format: chosen, transform: transform?.map(toValidator) };
  }

  return optlayer.defineApp({
    name: 'app',
    ...toLevel(root, 'app'),
    config: config && toConfig(config),
  });
}
