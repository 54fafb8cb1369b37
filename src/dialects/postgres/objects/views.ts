import type { View } from '../../../ingot/ingot';
import { displayName } from '../../../ingot/names';
import { hazards } from '../../../plan/hazard-texts';
import { flag } from '../../shared/catalog/catalog-text';
import type { ObjectDdl } from '../../shared/ddl/object-ddl';
import { statement, words, type PlannedStep } from '../../shared/ddl/planned-step';
import { expressionOf, reproducible } from '../catalog/expressions';
import type { Reader } from '../catalog/reader';
import type { Relation } from '../catalog/relations';
import { attachment, RELATIONS, type Draft, type NamedRow, type Source } from '../catalog/source';
import { storageClauses } from '../catalog/storage';
import { quoteName, quoteQualified } from '../quote';

const INVOKER = /^security_invoker=(?:t|y|on|1)/i;
const MODELLED_OPTION = /^(?:security_invoker|check_option)=/;

export const VIEWS: ObjectDdl<'view'> & Reader<'view'> = {
  create: ({ object, former }) => [
    createView(object.definition, former?.kind === 'view' ? former.definition : undefined),
  ],
  drop: (change, context) => [statement(`DROP ${viewName(change.object.definition)}`, ...context.lossOfObject(change))],
  read: async ({ relations, source }) => ({
    definitions: relations.flatMap(toViews),
    drafts: await readDefaults(source),
  }),
};

function createView(view: View, former: View | undefined): PlannedStep {
  const head = words(`CREATE ${viewName(view)}`, view.security && 'WITH (security_invoker = true)', 'AS');
  const lines = [head, view.sql, ...(view.checkOption ? [`WITH ${view.checkOption} CHECK OPTION`] : [])];
  const isOpened = former?.security === 'invoker' && view.security === undefined;
  return statement(
    lines.join('\n'),
    isOpened && hazards.widens(`View ${displayName(view)} now reads its tables as its owner, whoever asks`),
  );
}

function viewName(view: View): string {
  return `${view.materialized ? 'MATERIALIZED VIEW' : 'VIEW'} ${quoteQualified(view)}`;
}

function toViews({ subject, kind, query, options = [] }: Relation): View[] {
  if (query === undefined) return [];
  const has = (level: string): boolean => options.some((option) => option.toLowerCase() === `check_option=${level}`);
  return [
    {
      ...subject,
      sql: expressionOf(query).replace(/;$/, ''),
      materialized: flag(kind === 'm'),
      security: options.some((option) => INVOKER.test(option)) ? 'invoker' : undefined,
      checkOption: has('local') ? 'LOCAL' : has('cascaded') ? 'CASCADED' : undefined,
    },
  ];
}

export function viewOptionDrafts({ subject, kind, query, options = [] }: Relation): Draft[] {
  const others = options.filter((option) => !MODELLED_OPTION.test(option));
  if (query === undefined || others.length === 0) return [];
  const start = `ALTER ${kind === 'm' ? 'MATERIALIZED VIEW' : 'VIEW'} ${quoteQualified(subject)}`;
  const [set, reset] = storageClauses(others);
  return [attachment('options', { subject }, { up: [`${start} ${set}`], down: [`${start} ${reset}`] })];
}

interface DefaultsRow extends NamedRow {
  readonly columns: readonly { readonly oid: string; readonly name: string; readonly sql: string }[];
}

/** What an INSERT into a view gives the columns that it leaves out. */
async function readDefaults(source: Source): Promise<Draft[]> {
  const rows = await source.rows<DefaultsRow>(`
    SELECT c.oid, n.nspname AS schema, c.relname AS name,
      json_agg(json_build_object('oid', d.oid, 'name', a.attname, 'sql', pg_get_expr(d.adbin, c.oid)) ORDER BY a.attnum) AS columns
    FROM ${RELATIONS} JOIN pg_attrdef d ON d.adrelid = c.oid
    JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = d.adnum
    WHERE c.relkind = 'v' GROUP BY 1, 2, 3 ORDER BY 2, 3`);
  return rows.map((row) => {
    const subject = source.qualify(row);
    const start = (column: string): string => `ALTER VIEW ${quoteQualified(subject)} ALTER ${quoteName(column)}`;
    const statements = {
      up: row.columns.map(({ name, sql }) => `${start(name)} SET DEFAULT ${reproducible(source.unqualify(sql))}`),
      down: row.columns.map(({ name }) => `${start(name)} DROP DEFAULT`),
    };
    const oids = row.columns.map(({ oid }) => oid);
    return { ...attachment('defaults', { subject }, statements, oids), nominal: true };
  });
}
