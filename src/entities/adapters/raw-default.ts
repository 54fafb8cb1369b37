import type { DefaultDraft } from '../draft';

/** A default that a library takes as SQL. A constant becomes a value, since MySQL treats an expression differently. */
export function rawDefault(sql: string): DefaultDraft | undefined {
  const text = sql.trim();
  const quoted = /^'((?:[^'\\]|'')*)'$/.exec(text)?.[1];
  if (quoted !== undefined) return { kind: 'value', value: quoted.replaceAll("''", "'") };
  if (/^(?:-?\d+(?:\.\d+)?|true|false)$/i.test(text)) return { kind: 'value', value: text.toLowerCase() };
  return text === '' ? undefined : { kind: 'sql', sql: text };
}
