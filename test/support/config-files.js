// Writes plain objects as people do: in mixed forms and spellings, with comments.

const isTable = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const isTables = (value) => Array.isArray(value) && value.length > 0 && value.every(isTable);
const isEmpty = (value) => Object.keys(value).length === 0;

/**
 * `choose(n)` gives a number below n. Each comment is listed with the key that it belongs to, if it
 * goes when that key does.
 */
class Scribe {
  comments = [];

  constructor(choose, mark) {
    this.choose = choose;
    this.mark = mark;
    this.joint = this.pick(['-', '_', '']);
  }

  pick(choices) {
    return choices[this.choose(choices.length)];
  }

  comment(table, key) {
    if (this.choose(3) > 0) return '';
    const text = `${this.mark} note ${this.comments.length}.`;
    this.comments.push({ text, table, key });
    return text;
  }

  trailing(table, key) {
    const comment = this.comment(table, key);
    return comment && ` ${comment}`;
  }

  spelled(key) {
    return this.joint
      ? key.replace(/(?<=[a-z])[A-Z]/g, (hump) => this.joint + hump.toLowerCase())
      : key;
  }

  /** Members in brackets, on one line or on one each. */
  enclosed(ends, members, indent, mayBreak) {
    const [open, close] = ends;
    if (!mayBreak || this.choose(2) === 0) {
      const padding = members.length > 0 ? this.pick(['', ' ']) : '';
      return (
        open +
        padding +
        members.map(({ write }) => write(indent)).join(this.pick([', ', ','])) +
        padding +
        close
      );
    }
    const lines = members.map(({ write, table, key }, index) => {
      const comma = index < members.length - 1 || this.choose(2) ? ',' : '';
      return `${indent}  ${write(`${indent}  `)}${comma}${this.trailing(table, key)}\n`;
    });
    return `${open}\n${lines.join('')}${indent}${close}`;
  }

  inline(value, indent, table, key) {
    if (Array.isArray(value)) {
      const elements = value.map((element) => ({
        write: (at) => this.inline(element, at, table, key),
        ...(isTable(element) ? { table: element } : { table, key }),
      }));
      return this.enclosed('[]', elements, indent, true);
    }
    if (!isTable(value)) return this.scalar(value);
    const members = Object.keys(value).map((name) => ({
      write: (at) => this.key(name) + this.separator + this.inline(value[name], at, value, name),
      table: value,
      key: name,
    }));
    return this.enclosed('{}', members, indent, true);
  }
}

class JsonScribe extends Scribe {
  separator = this.pick([': ', ':']);
  key = (name) => JSON.stringify(this.spelled(name));
  scalar = JSON.stringify;

  file(data) {
    return `${this.comment()}\n${this.inline(data, '')}\n`;
  }
}

class TomlScribe extends Scribe {
  separator = this.pick([' = ', '=']);
  indent = this.pick(['', '  ']);

  key(name) {
    return /^[\w-]+$/.test(name) ? this.spelled(name) : JSON.stringify(name);
  }

  scalar(value) {
    return typeof value === 'string'
      ? this.pick([`"${value}"`, `'${value}'`, `"""\n${value}"""`])
      : String(value);
  }

  entry(keys, table, key) {
    const value = this.inline(table[key], this.indent, table, key);
    return [keys + this.separator + value + this.trailing(table, key)];
  }

  elementHeader(path) {
    return `[[${path}]]`;
  }

  /** The lines of a table's keys, and those of the tables below it that get headers. */
  body(table, path, prefix = '') {
    const [lines, below] = [[], []];
    for (const [key, value] of Object.entries(table)) {
      const [keys, inner] = [prefix + this.key(key), [...path, this.key(key)]];
      const form = this.pick(['header', 'header', 'dotted', 'inline']);
      if (isTables(value) && form !== 'inline')
        below.push(...value.flatMap((element) => this.section(element, inner, true)));
      else if (isTable(value) && form === 'header') below.push(...this.section(value, inner));
      else if (isTable(value) && form === 'dotted' && !isEmpty(value)) {
        const [more, further] = this.body(value, inner, `${keys}.`);
        lines.push(...more);
        below.push(...further);
      } else
        lines.push(
          this.comment(),
          ...this.entry(keys, table, key).map((line) => this.indent + line),
        );
    }
    return [lines.filter(Boolean), below];
  }

  section(table, path, isElement) {
    const [lines, below] = this.body(table, path);
    if (!isElement && lines.length === 0 && below.length > 0 && this.choose(2)) return below;
    const header = isElement ? this.elementHeader(path.join('.')) : `[${path.join('.')}]`;
    const above = [...this.pick([[], ['']]), ...[this.comment()].filter(Boolean)];
    return [...above, header + this.trailing(table), ...lines, ...below];
  }

  file(data) {
    return `${this.body(data, []).flat().join('\n')}\n`;
  }
}

class IniScribe extends TomlScribe {
  entry(keys, table, key) {
    const value = table[key];
    const line = (head, text) => head + this.separator + text + this.trailing(table, key);
    if (typeof value !== 'object') return [line(keys, value)];
    const isWords = Array.isArray(value) && value.length > 0 && typeof value[0] === 'string';
    if (!isWords) return super.entry(keys, table, key);
    return this.pick([
      () => [line(keys, value.join(this.pick([', ', ',', ' '])))],
      () => value.map((word) => line(keys, word)),
      () => value.map((word) => line(keys.endsWith('"') ? keys : `${keys}[]`, word)),
    ])();
  }

  elementHeader(path) {
    return this.joint === '_' ? `[[${path}]]` : `[${path}]`;
  }
}

class YamlScribe extends Scribe {
  separator = ': ';
  step = this.pick(['  ', '    ']);
  listStep = this.pick(['', this.step]);
  key = (name) => this.spelled(name);

  scalar(value) {
    if (typeof value !== 'string') return String(value);
    return value === '?' ? '"?"' : this.pick([value, `"${value}"`, `'${value}'`]);
  }

  /** What follows a key or a dash. */
  value(value, indent, step, table, key) {
    if (typeof value !== 'object' || isEmpty(value) || this.choose(3) === 0)
      return ` ${this.inline(value, `${indent} `, table, key)}${this.trailing(table, key)}\n`;
    if (isTable(value)) return `\n${this.body(value, indent + this.step)}`;
    const elements = value.map((element) => {
      const owner = isTable(element) ? [element] : [table, key];
      const text = this.value(element, indent + step, '  ', ...owner);
      const isCompact = text.startsWith('\n') && !/^\s*#/.test(text);
      const gap = /^\n( *)/.exec(text)?.[1].slice((indent + step).length + 1);
      return `${indent}${step}-${isCompact ? gap + text.trimStart() : text}`;
    });
    return `\n${elements.join('')}`;
  }

  body(table, indent) {
    const lines = Object.entries(table).map(([key, value]) => {
      const above = indent === '' ? this.comment() : '';
      const rest = this.value(value, indent, this.listStep, table, key);
      return `${above && `${above}\n`}${indent}${this.key(key)}:${rest}`;
    });
    return lines.join('');
  }

  file(data) {
    return this.body(data, '');
  }
}

const SCRIBES = {
  yaml: [YamlScribe, '#'],
  toml: [TomlScribe, '#'],
  ini: [IniScribe, ';'],
  json: [JsonScribe, '//'],
};

export function writeAsPeopleDo(format, data, choose) {
  const [Kind, mark] = SCRIBES[format];
  const scribe = new Kind(choose, mark);
  return { text: scribe.file(data), comments: scribe.comments };
}
