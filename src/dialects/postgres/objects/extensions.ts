import type { Extension } from '../../../ingot/ingot';
import type { ObjectDdl } from '../../shared/ddl/object-ddl';
import { noted, statement, words, type PlannedStep } from '../../shared/ddl/planned-step';
import type { Reader } from '../catalog/reader';
import type { NamedRow, Source } from '../catalog/source';
import { schemaText, setSchema } from '../ddl/alter-table';
import { onlyIf } from '../ddl/only-if';
import { quoteName, quoteText } from '../quote';

// An extension often takes more rights than the deployer has, so an administrator may have installed it.

export const EXTENSIONS: ObjectDdl<'extension'> & Reader<'extension'> = {
  create: ({ object }) => [createExtension(object.definition)],
  drop: ({ object }) => dropExtension(object.definition.name),
  replace: ({ object }) => [moveExtension(object.definition)],
  async read({ source }) {
    const entries = await readExtensions(source);
    return { entries, definitions: entries.map(source.qualify) };
  },
};

function createExtension({ name, schema }: Extension): PlannedStep {
  return statement(words(`CREATE EXTENSION IF NOT EXISTS ${quoteName(name)}`, schema && `SCHEMA ${quoteName(schema)}`));
}

/** Only its owner may move it, even to where it is. */
function moveExtension({ name, schema }: Extension): PlannedStep {
  const isElsewhere = `NOT ${hasExtension(name, `extnamespace = to_regnamespace(${schemaText(schema)})`)}`;
  return statement(onlyIf(isElsewhere, setSchema(`EXTENSION ${quoteName(name)}`, schema)));
}

function dropExtension(name: string): PlannedStep[] {
  const isOurs = hasExtension(name, 'pg_get_userbyid(extowner) = current_user');
  return noted('The extension stays if another account installed it.', [
    statement(onlyIf(isOurs, `DROP EXTENSION ${quoteName(name)}`)),
  ]);
}

function hasExtension(name: string, condition: string): string {
  return `EXISTS (SELECT FROM pg_extension WHERE extname = ${quoteText(name)} AND ${condition})`;
}

/** One in a system schema put itself there, and will again. */
async function readExtensions(source: Source): Promise<NamedRow[]> {
  const rows = await source.rows<NamedRow>(`
    SELECT e.oid, n.nspname AS schema, e.extname AS name
    FROM pg_extension e JOIN pg_namespace n ON n.oid = e.extnamespace WHERE e.extname <> 'plpgsql' ORDER BY 3`);
  return rows.map((row) => (row.schema === 'pg_catalog' ? { ...row, schema: source.defaultSchema } : row));
}
