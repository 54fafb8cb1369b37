import type { Row, Source } from './source';

const GRANT = /^GRANT (.+?) ON (\*|`(?:[^`]|``)*`)\.\* TO /;

/** MariaDB keeps routines in this table. */
const READS_ROUTINES = /^GRANT SELECT\b.* ON `mysql`\.`proc` TO /;

/**
 * Tells whether the account has one of some privileges on the whole database. The catalog silently leaves out what an
 * account may not see, and only `SHOW GRANTS` includes what its roles give it.
 */
export async function readPrivileges(source: Source): Promise<(...privileges: string[]) => boolean> {
  const held = new Set<string>();
  for (const row of await source.rows<Row<string>>('SHOW GRANTS')) {
    const grant = Object.values(row).join();
    if (READS_ROUTINES.test(grant)) held.add('SHOW_ROUTINE');
    const [, list = '', target] = GRANT.exec(grant) ?? [];
    if (target === undefined || (target !== '*' && !covers(target.slice(1, -1), source.database))) continue;
    for (const privilege of list.split(/, ?/))
      held.add(privilege).add(target === '*' ? `GLOBAL ${privilege}` : privilege);
  }
  return (...privileges) => held.has('ALL PRIVILEGES') || privileges.some((privilege) => held.has(privilege));
}

/** A grant names its databases by a pattern of LIKE. */
function covers(pattern: string, database: string): boolean {
  const source = pattern.replaceAll('``', '`').replace(/\\?[^]/gu, (piece) => {
    if (piece === '%' || piece === '_') return piece === '%' ? '.*' : '.';
    return `\\u{${piece
      .replace(/^\\(?=.)/, '')
      .codePointAt(0)
      ?.toString(16)}}`;
  });
  return new RegExp(`^${source}$`, 'u').test(database);
}
