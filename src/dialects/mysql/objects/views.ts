import type { View } from '../../../ingot/ingot';
import { namesIn } from '../../../sql/names';
import { bare, tokenize } from '../../../sql/tokens';
import type { ObjectDdl } from '../../shared/ddl/object-ddl';
import { statement, words, type PlannedStep } from '../../shared/ddl/planned-step';
import { withoutDatabase, withoutDefiner, withoutIntroducers } from '../catalog/expressions';
import type { Found, Reader, Survey } from '../catalog/reader';
import { quoteName } from '../quote';

const CHECK_OPTION = / WITH (LOCAL|CASCADED) CHECK OPTION$/;

export const VIEWS: ObjectDdl<'view'> & Reader<'view'> = {
  create: ({ object }) => [createView(object.definition)],
  drop: (change, context) => [
    statement(`DROP VIEW ${quoteName(change.object.definition.name)}`, ...context.lossOfObject(change)),
  ],
  read: readViews,
};

function createView({ name, sql, algorithm, security, checkOption }: View): PlannedStep {
  const head = words(
    'CREATE',
    algorithm && `ALGORITHM = ${algorithm}`,
    security && 'SQL SECURITY INVOKER',
    `VIEW ${quoteName(name)} AS`,
  );
  return statement([head, sql, ...(checkOption ? [`WITH ${checkOption} CHECK OPTION`] : [])].join('\n'));
}

/** From `SHOW CREATE`, since MySQL's catalog has neither a view's algorithm nor its column list. */
async function readViews({ relations, source, leftovers: { sqlObjects } }: Survey): Promise<Found<View>> {
  const names = new Set(relations.map((row) => row.table_name));
  const views: View[] = [];
  let complete = true;
  for (const { table_name: name } of relations.filter((row) => row.table_type === 'VIEW')) {
    const shown = await source.definition('VIEW', name);
    if (shown === undefined) {
      complete = false;
      continue;
    }
    const creation = withoutIntroducers(withoutDatabase(withoutDefiner(shown), source.database, names));
    const as = tokenize(creation, 'mysql').find((token) => bare(token) === 'as');
    const [head, query] = [creation.slice(0, as?.start), creation.slice(as?.end).trim()];
    if (head.endsWith(') ')) {
      const mentioned = namesIn(query, 'mysql');
      const dependsOn = [...names].filter((other) => mentioned.has(other.toLowerCase()));
      sqlObjects.push({ name, subject: { name }, up: [creation], down: [`DROP VIEW ${quoteName(name)}`], dependsOn });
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
  return { definitions: views, complete };
}
