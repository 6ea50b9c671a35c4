import type { Plain } from '../base/document.js';
import { append, type Dictionary, mapValues, put } from '../base/objects.js';
import { JSON_COMMANDS, JSON_DEFAULTS } from '../formats/items.js';
import { sectionPath } from '../formats/select.js';
import type { ScannedFormat } from '../formats/formats.js';
import { factsLine } from '../output/facts.js';
import type {
  CommandNode,
  Container,
  LeafNode,
  ListNode,
  SectionNode,
  Tree,
} from '../tree/nodes.js';
import { filePathOf, isRepeated, PROFILE_SECTION, writtenKeyOf } from '../tree/query.js';
import { nullKind } from '../values/null.js';
import { isPlainArray, isPlainTable, scalarText, toPlain } from '../values/plain.js';
import { TEXT } from './scalar-schema.js';
import { countsOf, valueSchema } from './value-schema.js';

function toJson(value: Plain): unknown {
  if (nullKind(value)) return null;
  if (isPlainArray(value)) return value.map(toJson);
  if (isPlainTable(value)) return mapValues(value, toJson);
  if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) return Number(value);
  return typeof value === 'boolean' || Number.isFinite(value) ? value : scalarText(value);
}

function leafSchema(leaf: LeafNode, expands: boolean): Dictionary {
  const { default: preset, deprecated, retired } = leaf.settings;
  const value = valueSchema(leaf, leaf.type, { expands });
  return {
    description: [leaf.description, factsLine(leaf)].filter(Boolean).join('\n') || undefined,
    ...(typeof value === 'object' ? value : !value && { not: {} }),
    default: preset === undefined || leaf.secret ? undefined : toJson(toPlain(leaf.type, preset)),
    deprecated: deprecated || retired ? true : undefined,
    writeOnly: leaf.secret || undefined,
  };
}

class SchemaBuilder {
  constructor(
    private readonly closed: boolean,
    private readonly expands: boolean,
  ) {}

  /** `address` is the pointer to this schema, by which JSON's two special keys repeat its commands. */
  table(container: Container, address: string): Dictionary {
    const below = (name: string): string =>
      `${address}/properties/${encodeURIComponent(name.replaceAll('~', '~0').replaceAll('/', '~1'))}`;
    const properties = container.children.flatMap((child): [string, unknown][] => {
      if (child.kind === 'section') return [[child.name, this.section(child, below(child.name))]];
      if (!child.configurable) return [];
      if (child.kind === 'leaf') return [[writtenKeyOf(child), leafSchema(child, this.expands)]];
      if (child.isKeyed) return [[child.name, this.map(child, below(child.name))]];
      const { min, max } = child.expected;
      const counts = countsOf({ min: child.settings.merge === 'append' ? 0 : min, max });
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
    const all = this.withFormerKeys(properties, container.formerKeys);
    return { description: container.description || undefined, ...this.object(all) };
  }

  /** A former key is deprecated, not unknown. It may be a present key too, of another shape. */
  private withFormerKeys(
    properties: [string, unknown][],
    formerKeys: Container['formerKeys'],
  ): [string, unknown][] {
    const all = new Map(properties);
    for (const { name, former, below } of formerKeys?.values() ?? []) {
      const leaf = former?.leaf;
      const description = leaf && `Deprecated: use ${filePathOf(leaf)} instead.`;
      const shapes = [
        all.get(name),
        leaf?.configurable && { ...leafSchema(leaf, this.expands), description, deprecated: true },
        below.size > 0 && { ...this.object(this.withFormerKeys([], below)), deprecated: true },
      ].filter(Boolean);
      if (shapes.length > 0) all.set(name, shapes.length > 1 ? { anyOf: shapes } : shapes[0]);
    }
    return [...all];
  }

  private map(map: ListNode, address: string): Dictionary {
    return {
      description: map.description || undefined,
      type: 'object',
      additionalProperties: this.table(map, `${address}/additionalProperties`),
      // Other layers add their records.
      ...countsOf({ min: 0, max: map.expected.max }, 'Properties'),
    };
  }

  /** A file that gives the tag has that variant's keys; one that does not may have those of any. */
  private section(section: SectionNode, address: string): Dictionary {
    const { variants, children, description } = section;
    if (!variants) return this.table(section, address);
    const tag = writtenKeyOf(children[0] as LeafNode);
    const schemas = new Map<string, unknown[]>();
    const tables = Array.from(variants, ([name, view]) => {
      const table = this.table(view, address);
      for (const [key, schema] of Object.entries(table.properties as Dictionary))
        if (key !== tag || !schemas.has(key)) append(schemas, key, schema);
      return { if: { properties: { [tag]: { const: name } }, required: [tag] }, then: table };
    });
    const all = this.object(
      Array.from(schemas, ([key, each]) => [key, each.length > 1 ? { anyOf: each } : each[0]]),
    );
    return { description: description || undefined, ...all, allOf: tables };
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

/** The app may have a section or an option of the same name as the profiles' table. */
function addProfiles(properties: Dictionary, { root }: Tree, address: string): void {
  const profiles = { type: 'object', additionalProperties: { $ref: address } };
  const own = properties[PROFILE_SECTION] as Dictionary | undefined;
  if (own?.properties) properties[PROFILE_SECTION] = { ...own, ...profiles };
  else properties[PROFILE_SECTION] = own ? { anyOf: [own, profiles] } : profiles;
  // One key cannot be both a value and a table, so beside profiles the option is written this way.
  if (own && root.children.some(({ kind, name }) => kind === 'leaf' && name === PROFILE_SECTION))
    properties.Profile = own;
}

/** Draft 7, the newest that TOML editors read. */
export function buildJsonSchema(tree: Tree): Dictionary {
  const { extras = 'warn', format, include, expand = false } = tree.settings.config ?? {};
  const { dialect = {} } = typeof format === 'object' ? (format as Partial<ScannedFormat>) : {};
  const section = sectionPath(dialect);
  const address = section.length > 0 ? '#/definitions/settings' : '#';
  const own = new SchemaBuilder(extras === 'warn' || extras === 'error', expand).table(
    tree.root,
    address,
  );
  const properties = own.properties as Dictionary;
  properties.$schema = TEXT;
  if (include !== undefined) {
    const description =
      'Further files to read, below this one. The last part of a name may hold *.';
    put<unknown>(properties, include, {
      description,
      anyOf: [TEXT, { type: 'array', items: TEXT }],
    });
  }
  if (tree.profileOption) addProfiles(properties, tree, address);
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
