/** SQL that is written as it stands, where a plain string would be a value or a portable type's name. */
export interface Sql {
  readonly kind: 'orm-cli.sql';
  readonly text: string;
}

/**
 * Marks SQL: ``defaultValue: sql`gen_random_uuid()` ``, or ``dataType: sql`uuid` `` for the engine's own type of that
 * name. Values in `${}` are inserted as text, unquoted.
 */
export function sql(strings: TemplateStringsArray, ...values: readonly (Sql | string | number | bigint)[]): Sql {
  const texts = values.map((value) => (isSql(value) ? value.text : String(value)));
  const parts = strings.map((part: string | undefined, i) => `${part ?? strings.raw[i]}${texts[i] ?? ''}`);
  return sqlFrom(parts.join(''));
}

export function sqlFrom(text: string): Sql {
  return { kind: 'orm-cli.sql', text };
}

export function isSql(value: unknown): value is Sql {
  return typeof value === 'object' && value !== null && (value as Partial<Sql>).kind === 'orm-cli.sql';
}
