import type { QualifiedName } from '../../ingot/ingot';

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function quoteNames(names: readonly string[]): string {
  return names.map(quoteName).join(', ');
}

export function quoteQualified({ schema, name }: QualifiedName): string {
  return schema === undefined ? quoteName(name) : `${quoteName(schema)}.${quoteName(name)}`;
}

/** The E'' form reads the same whatever `standard_conforming_strings` says, and keeps a carriage return visible. */
export function quoteText(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  return /[\\\r]/.test(text) ? `E${quoted.replaceAll('\\', '\\\\').replaceAll('\r', '\\r')}` : quoted;
}

/** Dollar quotes, with a tag that the body does not hold. */
export function quoteBody(body: string): string {
  let tag = '$$';
  for (let n = 1; `${body}${tag}`.indexOf(tag) < body.length; n++) tag = `$body${n}$`;
  return `${tag}${body}${tag}`;
}
