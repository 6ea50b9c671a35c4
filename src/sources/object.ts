import { configError } from '../base/errors.js';
import { CLOSE, type ConfigItem, type Input, OPEN } from '../base/item.js';
import { isArray, isDictionary } from '../base/objects.js';
import { dataToPlain, plainToInput } from '../values/plain.js';

const whole = (text: string): Input[] => [text];

function holdsTable(value: unknown, depth: number): boolean {
  return (
    isDictionary(value) ||
    (isArray(value) && (depth <= 0 || value.some((element) => holdsTable(element, depth - 1))))
  );
}

/** The items for nested data, as if a JSON file held it. */
export function objectItems(data: object, name: string, maxDepth: number): ConfigItem[] {
  const items: ConfigItem[] = [];
  const origin = { source: 'object', name };
  const table = (parents: string[], members: object, element: boolean): void => {
    items.push({ parents, name: OPEN, inputs: [], origin, element, inline: true });
    visit(parents, members);
    items.push({ parents, name: CLOSE, inputs: [], origin });
  };
  const visit = (parents: string[], members: object): void => {
    if (parents.length > maxDepth)
      throw configError(
        'limit',
        `${name} is nested more than ${maxDepth} levels deep, or holds itself`,
        origin,
      );
    for (const [key, given] of members instanceof Map
      ? (members as Map<string, unknown>)
      : Object.entries(members)) {
      const value: unknown = given instanceof Set ? [...given] : given;
      const inner = [...parents, key];
      if (value === undefined || value === null) continue;
      if (isDictionary(value) || value instanceof Map) table(inner, value, false);
      else if (isArray(value) && value.length > 0 && value.every(isDictionary))
        for (const element of value) table(inner, element, true);
      else if (holdsTable(value, maxDepth)) visit(inner, value);
      else
        items.push({
          parents,
          name: key,
          inputs: [plainToInput(dataToPlain(value))],
          origin,
          split: typeof value === 'string' ? undefined : whole,
        });
    }
  };
  visit([], data);
  return items;
}
