import type { Extension } from '../../../ingot/ingot';
import { noted, statement, words, type PlannedStep } from '../../shared/ddl/planned-step';
import { quoteBody, quoteName, quoteText } from '../quote';

// Schemas and extensions often take more rights than the deployer has, so an administrator may have made them.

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

export function createExtension({ name, schema }: Extension): PlannedStep {
  return statement(words(`CREATE EXTENSION IF NOT EXISTS ${quoteName(name)}`, schema && `SCHEMA ${quoteName(schema)}`));
}

/** Only its owner may move it, even to where it is. */
export function moveExtension(name: string, schema: string): PlannedStep {
  const isElsewhere = `NOT ${hasExtension(name, `extnamespace = to_regnamespace(${quoteText(quoteName(schema))})`)}`;
  return statement(onlyIf(isElsewhere, `ALTER EXTENSION ${quoteName(name)} SET SCHEMA ${quoteName(schema)}`));
}

export function dropExtension(name: string): PlannedStep[] {
  const isOurs = hasExtension(name, 'pg_get_userbyid(extowner) = current_user');
  return noted('The extension stays if another account installed it.', [
    statement(onlyIf(isOurs, `DROP EXTENSION ${quoteName(name)}`)),
  ]);
}

function hasExtension(name: string, condition: string): string {
  return `EXISTS (SELECT FROM pg_extension WHERE extname = ${quoteText(name)} AND ${condition})`;
}

function onlyIf(condition: string, sql: string, handler?: string): string {
  const line = `BEGIN IF ${condition} THEN ${sql}; END IF; END`;
  const lines = ['BEGIN', `  IF ${condition}`, `  THEN ${sql}; END IF;`, ...(handler ? [handler] : []), 'END'];
  return `DO ${quoteBody(!handler && line.length <= 100 ? line : lines.join('\n'))}`;
}
