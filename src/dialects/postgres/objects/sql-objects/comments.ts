import { type Draft, FIRST_USER_OID, type NamedRow, type Source } from '../../catalog/source';
import { quoteText } from '../../quote';

interface CommentRow extends NamedRow {
  /** Of the very thing that has the comment, where `oid` is its type's for a field or a domain's check. */
  readonly own: string;
  readonly type: string;
  readonly identity: string;
  readonly text: string;
  readonly supplied: boolean;
}

/** Where `COMMENT ON` has other words for a kind of object than the catalog. */
const KEYWORDS: Readonly<Record<string, string>> = {
  'table constraint': 'constraint',
  'domain constraint': 'constraint',
  'view column': 'column',
  'materialized view column': 'column',
  'composite type column': 'column',
  'statistics object': 'statistics',
};

/** An extension's script comments on the schema that it insists on, and on the members of its tables. */
const OF_EXTENSION = `CASE WHEN o.type = 'schema'
  THEN a.object_names[1] IN (SELECT schema FROM pg_available_extension_versions WHERE installed AND schema IS NOT NULL)
  ELSE EXISTS (SELECT FROM pg_depend part JOIN pg_depend whole
      ON whole.classid = part.refclassid AND whole.objid = part.refobjid AND whole.deptype = 'e'
    WHERE part.classid = m.classoid AND part.objid = m.objoid AND part.deptype IN ('a', 'i')
      AND part.refclassid IN ('pg_class'::regclass, 'pg_type'::regclass)) END`;

/** The comments that no model holds: all but those of tables, their columns, their plain indexes, and modelled types. */
export async function readComments(
  source: Source,
  modelled: ReadonlySet<string>,
  owners: ReadonlyMap<string, NamedRow>,
): Promise<Draft[]> {
  const rows = await source.rows<CommentRow>(`
    SELECT coalesce(c.reltype, k.contypid, m.objoid) AS oid, m.objoid AS own, o.type, o.identity, m.description AS text,
      coalesce(n.nspname, a.object_names[1]) AS schema,
      coalesce(a.object_names[2], a.object_names[1]) AS name, ${OF_EXTENSION} AS supplied
    FROM pg_description m CROSS JOIN pg_identify_object(m.classoid, m.objoid, m.objsubid) o
    CROSS JOIN pg_identify_object_as_address(m.classoid, m.objoid, m.objsubid) a
    LEFT JOIN pg_namespace n ON n.oid = to_regnamespace(o.schema)
    LEFT JOIN pg_class c ON c.oid = m.objoid AND c.relkind = 'c'
    LEFT JOIN pg_constraint k ON k.oid = m.objoid AND k.contypid <> 0
    WHERE m.objoid >= ${FIRST_USER_OID} AND m.classoid NOT IN ('pg_extension'::regclass, 'pg_largeobject'::regclass)
      AND NOT EXISTS (SELECT FROM pg_class t WHERE m.classoid = 'pg_class'::regclass AND t.oid = m.objoid
        AND t.relkind IN ('r', 'p', 'f'))
      AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = m.classoid AND objid = m.objoid AND deptype = 'e')
      AND (o.schema IS NOT NULL OR o.type IN ('schema', 'trigger', 'policy', 'rule'))
    ORDER BY o.identity`);
  return rows
    .filter(({ own, type, name }) => !modelled.has(own) && !(type === 'schema' && name === source.defaultSchema))
    .map((row): Draft => {
      const keyword = KEYWORDS[row.type] ?? row.type;
      const unqualified = source.unqualify(row.identity).replaceAll('pg_catalog.', '');
      const identity = row.type === 'domain constraint' ? unqualified.replace(' on ', ' on domain ') : unqualified;
      const start = `COMMENT ON ${keyword.toUpperCase()} ${identity} IS`;
      return {
        name: `comment on ${keyword} ${identity}`,
        subject: source.qualify(owners.get(row.oid) ?? row),
        up: [`${start} ${quoteText(row.text)}`],
        down: [`${start} NULL`],
        oids: [],
        after: row.oid,
        supplied: row.supplied ? 'surely' : undefined,
      };
    });
}
