import { displayName } from '../../../../ingot/names';
import { entryOf, groupBy } from '../../../../support/collections';
import type { RawSqlObject } from '../../../shared/catalog/catalog';
import { type Draft, FIRST_USER_OID, type Source } from '../../catalog/source';

/**
 * Gives each draft a name of its own, and the dependencies that the server has recorded for it.
 *
 * `names` has the name of every modelled object, and of the table of every member, by its id.
 */
export async function resolveDrafts(
  drafts: readonly Draft[],
  names: ReadonlyMap<string, string>,
  source: Source,
): Promise<RawSqlObject[]> {
  const named = withDistinctNames(drafts);
  const known = new Map(names);
  for (const { name, oids } of named) for (const oid of oids) known.set(oid, name);
  const needs = groupBy(await readNeeds(named, source), ({ oid }) => oid);
  return named.map(({ oids, dependsOn = [], after, ...object }) => {
    const needed = [...oids.flatMap((oid) => needs.get(oid) ?? []).map(({ needed }) => needed), after];
    const others = needed.flatMap((oid) => (oid === undefined ? [] : (known.get(oid) ?? [])));
    const { schema } = object.subject;
    return { ...object, dependsOn: [...dependsOn, ...others, ...(schema === undefined ? [] : [schema])] };
  });
}

/** Overloads share a name. */
function withDistinctNames(drafts: readonly Draft[]): Draft[] {
  const seen = new Map<string, Draft[]>();
  return drafts.map((draft) => {
    const count = entryOf(seen, draft.name, () => []).push(draft);
    return count === 1 ? draft : { ...draft, name: `${displayName(draft.subject)} (${count})` };
  });
}

function readNeeds(drafts: readonly Draft[], source: Source): Promise<{ oid: string; needed: string }[]> {
  // A domain's checks and a composite's fields have entries of their own. An array stands for its element,
  // a row type for its table, and a member of an extension for the extension.
  return source.rows(`
    SELECT given.oid, coalesce(x.refobjid, nullif(r.oid, 0), t.oid, d.refobjid) AS needed
    FROM unnest('{${drafts.flatMap(({ oids }) => oids).join()}}'::oid[]) AS given(oid)
    CROSS JOIN LATERAL (SELECT given.oid UNION ALL SELECT oid FROM pg_constraint WHERE contypid = given.oid
      UNION ALL SELECT typrelid FROM pg_type WHERE oid = given.oid AND typrelid <> 0) AS part(oid)
    JOIN pg_depend d ON d.objid = part.oid AND d.deptype IN ('n', 'a') AND d.refobjid >= ${FIRST_USER_OID}
    LEFT JOIN pg_type a ON d.refclassid = 'pg_type'::regclass AND a.oid = d.refobjid
    LEFT JOIN pg_type t ON t.oid = coalesce(nullif(a.typelem, 0), a.oid)
    LEFT JOIN pg_class r ON r.oid = t.typrelid AND r.relkind <> 'c'
    LEFT JOIN pg_depend x ON x.classid = d.refclassid AND x.objid = coalesce(t.oid, d.refobjid) AND x.deptype = 'e'`);
}
