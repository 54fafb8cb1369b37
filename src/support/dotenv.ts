// Node's own `parseEnv` differs from release to release, and on Node 20 loses the variable after a line of spaces.
const ASSIGNMENT =
  /^[^\S\n]*(?:export[ \t]+)?([\w.-]+)[ \t]*(?:=|:[ \t])(?:[ \t]*(["'`])((?:\\\2|(?!\2)[^])*?)\2[ \t]*(?:#.*)?$|(.*))/gm;

/**
 * The variables of a `.env` text. As in a shell, `#` starts a comment only after a space, so a password may hold one.
 * A line that assigns nothing is passed over, as the file is shared with other tools.
 */
export function parseDotEnv(text: string): Record<string, string> {
  const variables = [...text.matchAll(ASSIGNMENT)].map(([, name, quote, quoted = '', bare = '']) => {
    if (quote === undefined) return [name, bare.replace(/[ \t]#.*/, '').trim()];
    return [name, quote === '"' ? quoted.replaceAll('\\n', '\n').replaceAll('\\"', '"') : quoted];
  });
  return Object.fromEntries(variables);
}
