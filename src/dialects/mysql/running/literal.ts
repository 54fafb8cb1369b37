/** Text that reads the same whatever `sql_mode` and character set a step has given the session. */
export function literal(text: string): string {
  return /[^\n -[\]-~]/.test(text)
    ? `_utf8mb4 X'${Buffer.from(text).toString('hex')}'`
    : `'${text.replaceAll("'", "''")}'`;
}
