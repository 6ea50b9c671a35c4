export type Dictionary = Record<string, unknown>;

/** Assigns an own property, even one named `__proto__`. */
export function put<T>(target: Record<string, T>, key: string, value: T): void {
  if (key !== '__proto__') target[key] = value;
  else {
    Object.defineProperty(target, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  }
}

export function own<T>(
  source: Readonly<Record<string, T>> | undefined,
  key: string,
): T | undefined {
  return source && Object.hasOwn(source, key) ? source[key] : undefined;
}

export function isDictionary(value: unknown): value is Dictionary {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function isArray(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

export function mapValues<T, U>(
  source: Readonly<Record<string, T>>,
  change: (value: T, key: string) => U,
): Record<string, U> {
  return Object.fromEntries(
    Object.entries(source).map(([key, value]) => [key, change(value, key)]),
  );
}

export function toArray<T>(value: T | readonly T[] | undefined): readonly T[] {
  return value === undefined ? [] : isArray(value) ? (value as readonly T[]) : [value as T];
}

export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

export function startsWith(path: readonly string[], prefix: readonly string[]): boolean {
  return prefix.length <= path.length && prefix.every((part, index) => part === path[index]);
}

/** `push(...more)` for any length. Growing once is much quicker than growing by each element. */
export function pushAll<T>(target: T[], more: readonly T[]): void {
  const start = target.length;
  target.length += more.length;
  for (let index = 0; index < more.length; index++) target[start + index] = more[index]!;
}
