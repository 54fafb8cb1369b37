import type { Ingot, QualifiedName } from '../../../ingot/ingot';
import { noted, statement, type PlannedStep } from '../../shared/ddl/planned-step';
import { IN_USER_SCHEMA, standsAlone, type Draft, type Source } from '../catalog/source';
import { onlyIf } from '../ddl/only-if';
import { quoteName, quoteText } from '../quote';

// A schema often takes more rights than the deployer has, so an administrator may have made it.

/** `IF NOT EXISTS` would not do: it needs the right to create schemas even where this one exists. */
export function ensureSchemaSql(name: string): string {
  return onlyIf(`to_regnamespace(${quoteText(quoteName(name))}) IS NULL`, `CREATE SCHEMA ${quoteName(name)}`);
}

export function createSchema(name: string): PlannedStep[] {
  return name === 'public' ? [] : [statement(ensureSchemaSql(name))];
}

/** An administrator's schema shows in its owner, in its grants, or in that this account could not have made it. */
export function dropSchema(name: string): PlannedStep[] {
  if (name === 'public') return [];
  const isOurs = `EXISTS (SELECT FROM pg_namespace WHERE nspname = ${quoteText(name)} AND pg_get_userbyid(nspowner) = current_user
    AND coalesce(cardinality(nspacl), 1) = 1 AND has_database_privilege(current_database(), 'CREATE'))`;
  const sql = onlyIf(
    isOurs,
    `DROP SCHEMA ${quoteName(name)}`,
    'EXCEPTION WHEN dependent_objects_still_exist THEN NULL;',
  );
  return noted('The schema stays if an administrator set it up, or anything else lives in it.', [statement(sql)]);
}

/** A schema comes and goes with its modelled objects. Only one that has none needs a statement. */
export async function readSchemas(source: Source, ingot: Ingot): Promise<Draft[]> {
  const objects: QualifiedName[] = Object.values(ingot).flat();
  const implied = new Set([source.defaultSchema, 'public', ...objects.map(({ schema }) => schema)]);
  const rows = await source.rows<{ name: string }>(`
    SELECT n.nspname AS name FROM pg_namespace n WHERE ${IN_USER_SCHEMA} AND ${standsAlone('pg_namespace', 'n.oid')}
    ORDER BY 1`);
  return rows
    .filter(({ name }) => !implied.has(name))
    .map(({ name }) => ({
      name,
      subject: { schema: name, name },
      up: [`CREATE SCHEMA ${quoteName(name)}`],
      down: [`DROP SCHEMA ${quoteName(name)}`],
      oids: [],
    }));
}
