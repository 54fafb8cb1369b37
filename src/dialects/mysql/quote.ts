const ESCAPES: Readonly<Record<string, string>> = { "'": "''", '\\': '\\\\', '\0': '\\0', '\r': '\\r' };

export function quoteName(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

export function quoteNames(names: readonly string[]): string {
  return names.map(quoteName).join(', ');
}

/** For a session without NO_BACKSLASH_ESCAPES, which ours always is. */
export function quoteText(text: string): string {
  return `'${text.replace(/['\\\0\r]/g, (character) => ESCAPES[character] ?? character)}'`;
}
