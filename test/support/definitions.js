import * as optlayer from 'optlayer';

const { command, count, defineApp, flag, section, sectionList, t } = optlayer;

const mapValues = (record = {}, change) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));

export function toType(type = 'string') {
  if (typeof type === 'string') return t[type];
  const [[name, argument]] = Object.entries(type);
  if (name === 'tuple') return t.tuple(...argument.map(toType));
  return t[name](name === 'quantity' || name === 'choice' ? argument : toType(argument));
}

function toValidator([name, ...args]) {
  const builtin = optlayer[name];
  if (typeof builtin !== 'function') return builtin;
  return builtin(...(['and', 'or', 'not'].includes(name) ? args.map(toValidator) : args));
}

function toOption({ kind = 'option', type, options, check, transform, ...settings }) {
  if (kind === 'section') return section(mapValues(options, toOption), settings);
  if (kind === 'sectionList') return sectionList(mapValues(options, toOption), settings);
  const all = {
    ...settings,
    check: check?.map(toValidator),
    transform: transform?.map(toValidator),
  };
  if (kind === 'count') return count(all);
  if (kind === 'flag') return flag(type ? { ...all, type: toType(type) } : all);
  return optlayer[kind](toType(type), all);
}

function toLevel({ options, commands, ...settings }) {
  return {
    ...settings,
    options: mapValues(options, toOption),
    commands: mapValues(commands, (inner) => command(toLevel(inner))),
  };
}

function toConfig({ format, dialect, transform, ...settings }) {
  const chosen = format || dialect ? optlayer[format ?? 'toml'](dialect) : undefined;
  return { ...settings, format: chosen, transform: transform?.map(toValidator) };
}

/** Turns a definition kept as data into an app. */
export function toApp({ config, ...level }) {
  return defineApp({ name: 'app', ...toLevel(level), config: config && toConfig(config) });
}
