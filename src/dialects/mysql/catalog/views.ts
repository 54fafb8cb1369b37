import type { View } from '../../../ingot/ingot';
import { namesIn } from '../../../sql/names';
import { bare, tokenize } from '../../../sql/tokens';
import { quoteName } from '../quote';
import { withoutDatabase, withoutIntroducers } from './expressions';
import type { Leftovers, Source } from './source';
import type { TableRow } from './tables';

const CHECK_OPTION = / WITH (LOCAL|CASCADED) CHECK OPTION$/;

/** From `SHOW CREATE`, since MySQL's catalog has neither a view's algorithm nor its column list. */
export async function readViews(
  relations: readonly TableRow[],
  source: Source,
  { sqlObjects }: Leftovers,
): Promise<{ views: View[]; complete: boolean }> {
  const names = new Set(relations.map((row) => row.table_name));
  const views: View[] = [];
  let complete = true;
  for (const { table_name: name } of relations.filter((row) => row.table_type === 'VIEW')) {
    const shown = await source.definition('VIEW', name);
    if (shown === undefined) {
      complete = false;
      continue;
    }
    const statement = withoutIntroducers(withoutDatabase(withoutDefiner(shown), source.database, names));
    const as = tokenize(statement, 'mysql').find((token) => bare(token) === 'as');
    const [head, query] = [statement.slice(0, as?.start), statement.slice(as?.end).trim()];
    if (head.endsWith(') ')) {
      const mentioned = namesIn(query, 'mysql');
      const dependsOn = [...names].filter((other) => mentioned.has(other.toLowerCase()));
      sqlObjects.push({ name, subject: { name }, up: [statement], down: [`DROP VIEW ${quoteName(name)}`], dependsOn });
      continue;
    }
    views.push({
      name,
      sql: query.replace(CHECK_OPTION, ''),
      security: head.includes('SQL SECURITY INVOKER') ? 'invoker' : undefined,
      checkOption: (['LOCAL', 'CASCADED'] as const).find((level) => CHECK_OPTION.exec(query)?.[1] === level),
      algorithm: (['MERGE', 'TEMPTABLE'] as const).find((each) => head.startsWith(`CREATE ALGORITHM=${each}`)),
    });
  }
  return { views, complete };
}

export function withoutDefiner(statement: string): string {
  return statement.replace(/ DEFINER=(?:`(?:[^`]|``)*`@?)+/, '');
}
