import { Cursor } from '../../../sql/cursor';
import { renameInSql } from '../../../sql/rewrite';
import { bare, textOf, tokenize, type SqlToken } from '../../../sql/tokens';
import { DatabaseError } from '../../../support/errors';
import type { Reading } from '../../shared/carrying/carrier';
import type { Connection } from '../../shared/connection/connection';
import { quoteName } from '../quote';
import { literal } from '../running/literal';
import { named, type NamedSubject } from './subjects';

/** What hangs on a column or an index. It goes into the statements themselves, so the table is never without it. */
export interface MemberLoad {
  readonly kind: 'member';
  readonly name: string;
  readonly attributes: readonly string[];
  /** The indexes and checks that a dropped column would leave, or take with it. */
  readonly dependents: readonly { readonly drop: string; readonly add: string }[];
}

/** What the entities cannot say, with the number of tokens that follow. */
const ATTRIBUTES: Readonly<Record<string, number>> = {
  srid: 1,
  'ref_system_id =': 1,
  invisible: 0,
  ignored: 0,
  compressed: 0,
  column_format: 1,
  storage: 1,
  engine_attribute: 1,
  secondary_engine_attribute: 1,
  'key_block_size =': 1,
  'not secondary': 0,
  'without system versioning': 0,
  'with system versioning': 0,
  check: 1,
};

/** Attributes that only some types take. */
const TYPES: readonly (readonly [attribute: RegExp, type: RegExp])[] = [
  [/^(SRID|REF_SYSTEM_ID)/, /^(geom|multi|point|linestring|polygon)/],
  [/^COMPRESSED/, /^var|text$|blob$/],
];

const KEYS = ['key', 'unique key', 'fulltext key', 'spatial key', 'vector key'];
const NO_SUCH_TABLE = 1146;

export async function readMember(connection: Connection, subject: NamedSubject): Promise<Reading<MemberLoad>> {
  const { kind, name, isDropped } = subject;
  const creation = await creationOf(connection, subject.owner);
  const table = new Cursor(tokenize(creation, 'mysql', () => true));
  table.until('(');
  const isIt = (token?: SqlToken): boolean =>
    token?.kind === 'quotedName' && token.value.toLowerCase() === name.toLowerCase();
  const attributes: string[] = [];
  const dependents: MemberLoad['dependents'][number][] = [];
  for (const line of new Cursor(table.skip().slice(1, -1)).split(',')) {
    const cursor = new Cursor(line);
    const sort = cursor.take(...KEYS) ? 'index' : cursor.take('constraint') ? 'constraint' : 'column';
    const own = cursor.next();
    if (sort === kind && isIt(own)) attributes.push(...attributesIn(cursor, creation));
    const goes = isDropped && (sort === 'index' || (sort === 'constraint' && cursor.sees('check')));
    if (!goes || !own || !cursor.rest.some(isIt)) continue;
    // A line may end in a comment that the server runs.
    const add = textOf(line, creation) + (/^ *\*\//.exec(creation.slice(line.at(-1)?.end))?.[0] ?? '');
    dependents.push({ drop: `DROP ${sort.toUpperCase()} ${quoteName(own.value)}`, add: `ADD ${add}` });
  }
  return attributes.length + dependents.length === 0 ? {} : { load: { kind: 'member', name, attributes, dependents } };
}

export function releaseMember({ dependents }: MemberLoad, sql: string): string {
  return [sql, ...dependents.map(({ drop }) => drop)].join(',\n  ');
}

export function restoreMember({ name, attributes, dependents }: MemberLoad, sql: string): string {
  const { definition = [] } = named(sql);
  const cursor = new Cursor(definition);
  const renames = new Map([[name, cursor.next()?.value ?? name]]);
  const type = bare(cursor.next());
  if (cursor.sees('(')) cursor.skip();
  const typeEnd = cursor.peek(-1)?.end;
  cursor.until('after', 'first');
  const end = cursor.peek(-1)?.end;

  const fitting = attributes.filter((each) =>
    TYPES.every(([attribute, types]) => !attribute.test(each) || types.test(type)),
  );
  const listed = (isOfType: boolean): string =>
    fitting
      .flatMap((each) => (each.startsWith('COMPRESSED') === isOfType ? ` ${renameInSql(each, renames, 'mysql')}` : []))
      .join('');
  const restated = sql.slice(0, typeEnd) + listed(true) + sql.slice(typeEnd, end) + listed(false) + sql.slice(end);
  return [restated, ...dependents.map(({ add }) => renameInSql(add, renames, 'mysql'))].join(',\n  ');
}

/** As much as the catalog's tables show. */
export function memberProbe({ kind, owner, name, isDropped }: NamedSubject, mariadb: boolean): string {
  const from = (view: string, condition: string): string =>
    `SELECT 1 FROM information_schema.${view} WHERE table_schema = DATABASE() AND table_name = ${literal(owner)} AND ${condition}`;
  if (kind === 'index')
    return from('statistics', `index_name = ${literal(name)} AND ${mariadb ? `ignored = 'YES'` : `is_visible = 'NO'`}`);
  const special = `extra REGEXP 'INVISIBLE|VERSIONING' OR ${mariadb ? `column_type LIKE '%COMPRESSED*/'` : 'srs_id IS NOT NULL'}`;
  const mentions = (text: string): string => `INSTR(${text}, ${literal(quoteName(name))})`;
  const checks = mariadb
    ? `SELECT 1 FROM information_schema.check_constraints WHERE constraint_schema = DATABASE() AND table_name = ${literal(owner)}
        AND ${mentions('check_clause')} AND check_clause NOT LIKE 'json_valid(%'${isDropped ? '' : ` AND level = 'Column'`}`
    : from(
        'table_constraints JOIN information_schema.check_constraints USING (constraint_schema, constraint_name)',
        mentions('check_clause'),
      );
  return [
    from('columns', `column_name = ${literal(name)} AND (${special})`),
    ...(isDropped ? [from('statistics', `column_name = ${literal(name)} AND index_name <> 'PRIMARY'`)] : []),
    ...(isDropped || mariadb ? [checks] : []),
  ].join('\n  UNION ALL ');
}

async function creationOf(connection: Connection, table: string): Promise<string> {
  try {
    const [row] = await connection.query<{ 'Create Table'?: string }>(`SHOW CREATE TABLE ${quoteName(table)}`);
    return row?.['Create Table'] ?? '';
  } catch (error) {
    if (error instanceof DatabaseError && error.server.errno === NO_SUCH_TABLE) return '';
    throw error;
  }
}

function attributesIn(cursor: Cursor, creation: string): string[] {
  const attributes: string[] = [];
  for (let phrase; (phrase = cursor.seek(...Object.keys(ATTRIBUTES)));) {
    const value = ATTRIBUTES[phrase] ? cursor.skip() : [];
    // MariaDB's `json` is text with this check, which comes and goes with the type.
    if (value.length === 6 && bare(value[1]) === 'json_valid') continue;
    attributes.push(`${phrase.toUpperCase()} ${textOf(value, creation)}`.trim());
  }
  return attributes;
}
