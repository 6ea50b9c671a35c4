import type { Plain } from '../base/format.js';
import { type Dictionary, mapValues } from '../base/objects.js';
import { JSON_COMMANDS, JSON_DEFAULTS } from '../formats/items.js';
import { sectionPath } from '../formats/select.js';
import type { ScannedFormat } from '../formats/formats.js';
import { activeRules, factsLine } from '../output/facts.js';
import { PROFILE_SECTION } from '../resolve/profiles.js';
import type { Bounds, CommandNode, Container, LeafNode, Tree } from '../tree/nodes.js';
import { isRepeated, writtenKeyOf } from '../tree/query.js';
import { isPlainArray, isPlainTable, scalarText, toPlain } from '../values/plain.js';
import type { ScalarType, ValueType } from '../values/type.js';
import type { Rule } from '../values/validator.js';

const TEXT = { type: 'string' };

function toJson(value: Plain): unknown {
  if (isPlainArray(value)) return value.map(toJson);
  if (isPlainTable(value)) return mapValues(value, toJson);
  if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) return Number(value);
  return typeof value === 'boolean' || Number.isFinite(value) ? value : scalarText(value);
}

function numberSchema(type: 'integer' | 'number', rules: readonly Rule[]): Dictionary {
  const tightest = (
    pick: (...bounds: number[]) => number,
    key: 'min' | 'max' | 'exclusiveMin',
  ): number | undefined => {
    const bounds = rules.map(({ facts }) => Number(facts?.[key])).filter(Number.isFinite);
    return bounds.length > 0 ? pick(...bounds) : undefined;
  };
  return {
    type,
    minimum: tightest(Math.max, 'min'),
    maximum: tightest(Math.min, 'max'),
    exclusiveMinimum: tightest(Math.max, 'exclusiveMin'),
  };
}

function strictScalar({ family, name, choices }: ScalarType, rules: readonly Rule[]): Dictionary {
  const listed = rules.find(({ facts }) => facts?.choices && !facts.spellings!()[0]!.filters)
    ?.facts!.choices!();
  if (choices) return choices().length > 0 ? { enum: [...new Set(choices())] } : {};
  if (listed?.length && (name === 'string' || family === 'integer'))
    return {
      enum: [...new Set(listed.map<number | string>(family === 'integer' ? Number : String))],
    };
  if (family === 'boolean') return { type: 'boolean' };
  if (name === 'int') return numberSchema('integer', rules);
  // JSON writes these as text, and a TOML reader may give its own objects for dates.
  if (family === 'integer')
    return { anyOf: [numberSchema('integer', rules), { ...TEXT, pattern: '^[-+]?\\d+$' }] };
  if (family === 'float')
    return { anyOf: [numberSchema('number', rules), { enum: ['inf', '-inf', 'nan'] }] };
  if (family === 'date') return { anyOf: [TEXT, { type: 'object' }] };
  if (family === 'measure')
    return { anyOf: [TEXT, name === 'duration' ? { const: 0 } : numberSchema('number', rules)] };
  return family === 'schema' || family === 'custom' ? {} : TEXT;
}

function valueSchema(type: ValueType, leaf: LeafNode, member?: number): Dictionary {
  if (type.shape === 'scalar') {
    const rules = activeRules(leaf).filter(
      ({ element }) => element === undefined || member === undefined || element === member,
    );
    if (leaf.transforms.length === 0 && !leaf.names[0]!.negated) return strictScalar(type, rules);
    // What is written is a transform's input, which may be anything.
    const examples = rules.flatMap(({ facts }) => facts?.choices?.() ?? []);
    return examples.length > 0 ? { examples } : {};
  }
  if (type.shape === 'tuple') {
    const items = type.members.map((part, index) => valueSchema(part, leaf, member ?? index));
    return { type: 'array', items, minItems: items.length, maxItems: items.length };
  }
  const element = valueSchema(type.element, leaf, member);
  if (type.shape === 'map') return { type: 'object', additionalProperties: element };
  const isCounted = type === leaf.type && !leaf.settings.repeat && leaf.settings.merge !== 'append';
  return { type: 'array', items: element, ...(isCounted && countsOf(leaf.expected)) };
}

function countsOf({ min, max }: Bounds): Dictionary {
  return { minItems: min > 0 ? min : undefined, maxItems: max < Infinity ? max : undefined };
}

function leafSchema(leaf: LeafNode): Dictionary {
  const { default: preset, deprecated, retired } = leaf.settings;
  return {
    description: [leaf.description, factsLine(leaf)].filter(Boolean).join('\n') || undefined,
    ...valueSchema(leaf.type, leaf),
    default: preset === undefined || leaf.secret ? undefined : toJson(toPlain(leaf.type, preset)),
    deprecated: deprecated || retired ? true : undefined,
    writeOnly: leaf.secret || undefined,
  };
}

class SchemaBuilder {
  constructor(private readonly closed: boolean) {}

  /** `address` is the pointer to this schema, by which JSON's two special keys repeat its commands. */
  table(container: Container, address: string): Dictionary {
    const below = (name: string): string =>
      `${address}/properties/${encodeURIComponent(name.replaceAll('~', '~0').replaceAll('/', '~1'))}`;
    const properties = container.children.flatMap((child): [string, unknown][] => {
      if (child.kind === 'section') return [[child.name, this.table(child, below(child.name))]];
      if (!child.configurable) return [];
      if (child.kind === 'leaf') return [[writtenKeyOf(child), leafSchema(child)]];
      const counts = child.settings.merge === 'append' ? {} : countsOf(child.expected);
      return [
        [
          child.name,
          {
            description: child.description || undefined,
            type: 'array',
            items: this.table(child, `${below(child.name)}/items`),
            ...counts,
          },
        ],
      ];
    });
    const commands = container.kind === 'command' ? container.commands : [];
    for (const command of commands)
      properties.push([command.name, this.command(command, below(command.name))]);
    if (commands.some(({ grammar }) => grammar.configurable)) {
      const repeated = this.object(commands.map(({ name }) => [name, { $ref: below(name) }]));
      properties.push(
        [JSON_DEFAULTS, repeated],
        [JSON_COMMANDS, { type: 'array', items: repeated }],
      );
    }
    return { description: container.description || undefined, ...this.object(properties) };
  }

  private object(properties: [string, unknown][]): Dictionary {
    return {
      type: 'object',
      properties: Object.fromEntries(properties),
      additionalProperties: !this.closed,
    };
  }

  private command(command: CommandNode, address: string): Dictionary {
    if (!isRepeated(command)) return this.table(command, address);
    return {
      anyOf: [
        this.table(command, `${address}/anyOf/0`),
        { type: 'array', items: { $ref: `${address}/anyOf/0` } },
      ],
    };
  }
}

/** Draft 7, the newest that TOML editors read. */
export function buildJsonSchema(tree: Tree): Dictionary {
  const { extras = 'warn', format } = tree.settings.config ?? {};
  const { dialect = {} } = typeof format === 'object' ? (format as Partial<ScannedFormat>) : {};
  const section = sectionPath(dialect);
  const address = section.length > 0 ? '#/definitions/settings' : '#';
  const own = new SchemaBuilder(extras === 'warn' || extras === 'error').table(tree.root, address);
  const properties = own.properties as Dictionary;
  properties.$schema = TEXT;
  if (tree.profileOption) {
    const profiles = { type: 'object', additionalProperties: { $ref: address } };
    properties[PROFILE_SECTION] =
      PROFILE_SECTION in properties ? { anyOf: [properties[PROFILE_SECTION], profiles] } : profiles;
  }
  const inner =
    dialect.index === undefined ? { $ref: address } : { type: 'array', items: { $ref: address } };
  const nested = section.reduceRight<Dictionary>(
    (schema, name) => ({ type: 'object', properties: { [name]: schema } }),
    inner,
  );
  const body = section.length > 0 ? { ...nested, definitions: { settings: own } } : own;
  return JSON.parse(
    JSON.stringify({
      $schema: 'http://json-schema.org/draft-07/schema#',
      title: tree.name,
      ...body,
    }),
  ) as Dictionary;
}
