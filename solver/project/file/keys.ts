/**
 * Electron's context bridge copies objects by assignment, and so drops the key `__proto__`, which a user may give a
 * param. Messages cross it with a further `$` before that key.
 */

function mapKeys(value: unknown, change: (key: string) => string): unknown {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map((item) => mapKeys(item, change));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [change(key), mapKeys(item, change)]));
}

/** The copy is plain data too, where the original may be a reactive proxy that cannot be cloned. */
export const protectKeys = <T>(value: T): T => mapKeys(value, (key) => key.replace(/^(?=\$*__proto__$)/, '$$')) as T;
export const restoreKeys = <T>(value: T): T => mapKeys(value, (key) => key.replace(/^\$(?=\$*__proto__$)/, '')) as T;
