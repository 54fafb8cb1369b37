import { cannotCarry, type Carrier } from '../../shared/carrying/carrier';
import type { Connection } from '../../shared/connection/connection';
import { quoteBody, quoteName, quoteText } from '../quote';
import { loadQuery, regclass, rowQuery } from './loads';
import { NAME, RELATION, TITLE } from './parts';
import { subjectOf, type NamedSubject } from './subjects';

/** Its load is an expression, so that a script can hold one too. */
export function postgresCarrier(connection: Connection): Carrier<string> {
  return {
    subjectOf,
    async read(sql) {
      const subject = named(sql);
      const [row] = await connection.query<{ load: string | null }>(loadQuery(subject));
      if (!row?.load) return {};
      if (['view', 'routine', 'type'].includes(subject.kind)) await assertOwnable(connection, subject);
      return { load: quoteText(row.load) };
    },
    release(load, statement) {
      const subject = named(statement.sql);
      return subject.kind === 'rows' ? { ...statement, before: [executing(load, subject, true)] } : statement;
    },
    restore: (load, statement) =>
      Promise.resolve({ ...statement, after: [executing(load, named(statement.sql), false)] }),
    probe: (sql) => Promise.resolve(`SELECT FROM (${loadQuery(named(sql))}) carried WHERE load IS NOT NULL`),
    readInScript(sql, slot) {
      const setting = `'orm_cli.carried_${slot}'`;
      const keep = `PERFORM set_config(${setting}, coalesce((${loadQuery(named(sql))}), '[]'), true)`;
      return { reading: `DO ${quoteBody(` BEGIN ${keep}; END `)}`, load: `current_setting(${setting})` };
    },
  };
}

function named(sql: string): NamedSubject {
  const subject = subjectOf(sql);
  if (subject === undefined) throw new Error(`nothing can be carried for: ${sql}`);
  return subject;
}

async function assertOwnable(connection: Connection, subject: NamedSubject): Promise<void> {
  const [foreign] = await connection.query<{ owner: string }>(
    `SELECT owner::regrole::text AS owner FROM (${rowQuery(subject)}) it
     WHERE pg_get_userbyid(owner) <> current_user AND current_setting('is_superuser') = 'off'
       AND NOT (pg_has_role(owner, 'USAGE') AND has_schema_privilege(owner, namespace, 'CREATE'))`,
  );
  if (foreign === undefined) return;
  throw cannotCarry(
    `${subject.kind} ${subject.name.join('.')}`,
    `this account may not give it back to its owner, ${foreign.owner}`,
    'That takes membership of the role, and the role needs CREATE on the schema.',
  );
}

function executing(load: string, subject: NamedSubject, early: boolean): string {
  const { kind, title, relation, name } = subject;
  const names: [mark: string, text: string][] = [
    [
      TITLE,
      kind === 'routine' ? `(SELECT 'ROUTINE ' || oid::regprocedure FROM (${rowQuery(subject)}) it)` : quoteText(title),
    ],
    [RELATION, quoteText(relation)],
    [NAME, quoteText(quoteName(name.at(-1) ?? ''))],
  ];
  const sql = names.reduce((text, [mark, value]) => `replace(${text}, ${mark}, ${value})`, 'part.sql');
  const holder = regclass(kind === 'index' ? title.slice('INDEX '.length) : relation);
  return `DO ${quoteBody(` DECLARE carried text; BEGIN
  FOREACH carried IN ARRAY ARRAY(
    SELECT ${sql}
    FROM json_to_recordset(${load}::json) AS part (rank int, sql text, attname text, option text, relkind text, early boolean)
    LEFT JOIN pg_class c ON c.oid = ${holder}
    WHERE part.early = ${early} AND coalesce(part.relkind = c.relkind::text, true)
      AND (part.attname IS NULL OR part.attname IN (SELECT a.attname FROM pg_attribute a WHERE a.attrelid = c.oid))
      AND NOT EXISTS (SELECT FROM pg_options_to_table(c.reloptions) WHERE option_name = part.option)
    ORDER BY part.rank)
  LOOP EXECUTE carried; END LOOP;
END `)}`;
}
