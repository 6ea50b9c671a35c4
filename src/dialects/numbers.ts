// Longer ones fit no integer of git's or PHP's.
const INTEGER = /^([-+]?)(0x[\da-f]{1,32}|0[0-7]{0,32}|[1-9]\d{0,32})([kmg]?)$/i;

/** An integer as C's `strtol` reads it, times 1024 for each step of `k`, `m` and `g`. */
function scaledInteger(text: string): bigint | undefined {
  const [, sign, digits, unit = ''] = INTEGER.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const factor = 1024n ** BigInt(unit ? 'kmg'.indexOf(unit.toLowerCase()) + 1 : 0);
  return BigInt(digits.replace(/^0(?=\d)/, '0o')) * (sign === '-' ? -factor : factor);
}

/** The booleans, integers and sizes of git and PHP, in words that the type reads. */
export function translateNumber(text: string, type: string): string {
  if (type === 'bool') {
    const number = text === '' ? 0n : scaledInteger(text);
    return number === undefined ? text : String(number !== 0n);
  }
  const isNumber = type === 'int' || type === 'bigint' || type === 'size';
  // A size needs its unit, or else that of its option would apply.
  const unit = type === 'size' && /[kmg]$/i.test(text) ? 'B' : '';
  const number = isNumber ? scaledInteger(text) : undefined;
  return number === undefined ? text : `${number}${unit}`;
}
