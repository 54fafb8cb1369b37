import { displayName } from '../../../../ingot/names';
import { reproducible } from '../../catalog/expressions';
import type { Relation } from '../../catalog/relations';
import { attachment, type Draft, type Source } from '../../catalog/source';
import { storageClauses } from '../../catalog/storage';
import { quoteName, quoteQualified } from '../../quote';
import { notNullDrafts } from '../columns/not-nulls';
import { isPlainIndex } from '../indexes';
import { isPlainTable, looseSequences } from '../tables/catalog';

type Clauses = readonly [up: string, down: string];

const TRIGGER_STATES = { D: 'DISABLE', R: 'ENABLE REPLICA', A: 'ENABLE ALWAYS' } as const;

/** All that a table or view has beyond its own definition, as SQL objects. */
export function attachmentsOf(relation: Relation, all: ReadonlyMap<string, Relation>, source: Source): Draft[] {
  const members = memberDrafts(relation, source);
  return [...members, ...linkDrafts(relation, all, source), ...settingDrafts(relation, members)];
}

/** The server's own statement for an index or a trigger, fit to run in another database. */
export function creationOf(definition: string, source: Source): string {
  return reproducible(source.unqualify(definition));
}

function alter(relation: Relation, clauses: readonly Clauses[]): { up: string[]; down: string[] } {
  const start = `ALTER TABLE ${quoteQualified(relation.subject)}`;
  return {
    up: clauses.map(([up]) => `${start} ${up}`),
    down: clauses.map(([, down]) => `${start} ${down}`).reverse(),
  };
}

function memberDrafts(relation: Relation, source: Source): Draft[] {
  const { subject } = relation;
  const modelled = isPlainTable(relation);
  const constraints = relation.constraints
    .filter(({ plain }) => !modelled || !plain)
    .map(({ oid, index, name, definition }) => {
      const constraint = `CONSTRAINT ${quoteName(name)}`;
      const clauses: Clauses = [`ADD ${constraint} ${reproducible(definition)}`, `DROP ${constraint}`];
      return attachment(
        'constraint',
        { subject, member: name },
        alter(relation, [clauses]),
        index ? [oid, index] : [oid],
      );
    });
  const indexes = relation.indexes
    .filter((index) => index.valid && !index.implied && (modelled ? !isPlainIndex(index) : index.partOf === undefined))
    .map(({ oid, name, definition }) => {
      const down = [`DROP INDEX ${quoteQualified({ schema: subject.schema, name })}`];
      return attachment(
        'index',
        { subject, member: name },
        { up: [creationOf(definition, source).replace(' ON ONLY ', ' ON ')], down },
        [oid],
      );
    });
  const triggers = relation.triggers
    .filter(({ plain }) => !modelled || !plain)
    .map(({ oid, name, definition }) => {
      const down = [`DROP TRIGGER ${quoteName(name)} ON ${quoteQualified(subject)}`];
      return attachment('trigger', { subject, member: name }, { up: [creationOf(definition, source)], down }, [oid]);
    });
  return [...constraints, ...(modelled ? notNullDrafts(relation) : []), ...indexes, ...triggers];
}

/** Ties to other objects: the tables that it inherits from, and the sequences that it owns. */
function linkDrafts(relation: Relation, all: ReadonlyMap<string, Relation>, source: Source): Draft[] {
  const { subject } = relation;
  const parents = isPlainTable(relation) ? (relation.parents ?? []).map(source.qualify) : [];
  const inherits = parents.map(quoteQualified).map((parent): Clauses => [`INHERIT ${parent}`, `NO INHERIT ${parent}`]);
  // Once the tables are tied, a child's constraints must be its parent's, and can no longer be altered alone.
  const family = [relation, ...(relation.parents ?? []).flatMap(({ oid }) => all.get(oid) ?? [])];
  const members = parents.length > 0 ? family.flatMap((each) => memberDrafts(each, source)) : [];
  const inheritance = {
    ...attachment('inheritance', { subject }, alter(relation, inherits)),
    dependsOn: [subject, ...parents, ...members].map(displayName),
  };
  const ownerships = looseSequences(relation).map((row) => {
    const start = `ALTER SEQUENCE ${quoteQualified(source.qualify(row))} OWNED BY`;
    const up = [`${start} ${quoteQualified(subject)}.${quoteName(row.column ?? '')}`];
    return {
      ...attachment('ownership of', { subject, member: row.name }, { up, down: [`${start} NONE`] }),
      dependsOn: [subject, source.qualify(row)].map(displayName),
    };
  });
  return parents.length > 0 ? [inheritance, ...ownerships] : ownerships;
}

function settingDrafts(relation: Relation, members: readonly Draft[]): Draft[] {
  const { subject, replicaIdentity, clusteredOn } = relation;
  const isSecured = isPlainTable(relation) && relation.rowSecurity;
  const settings: (Clauses | false | undefined)[] = [
    relation.unlogged && ['SET UNLOGGED', 'SET LOGGED'],
    !isSecured && relation.rowSecurity && ['ENABLE ROW LEVEL SECURITY', 'DISABLE ROW LEVEL SECURITY'],
    !isSecured && relation.forcesRowSecurity && ['FORCE ROW LEVEL SECURITY', 'NO FORCE ROW LEVEL SECURITY'],
    replicaIdentity !== undefined && [`REPLICA IDENTITY ${replicaIdentity}`, 'REPLICA IDENTITY DEFAULT'],
    clusteredOn !== undefined && [`CLUSTER ON ${clusteredOn}`, 'SET WITHOUT CLUSTER'],
    ...relation.columns.flatMap(({ name, settings }) =>
      settings.map(([up, down]): Clauses => [`ALTER ${quoteName(name)} ${up}`, `ALTER ${quoteName(name)} ${down}`]),
    ),
    ...relation.triggers.map(({ name, enabled }): Clauses | false => {
      const trigger = `TRIGGER ${quoteName(name)}`;
      return enabled !== 'O' && [`${TRIGGER_STATES[enabled]} ${trigger}`, `ENABLE ${trigger}`];
    }),
  ];
  const { up, down } = alter(
    relation,
    settings.filter((clauses) => typeof clauses === 'object'),
  );
  for (const { name, implied, storage } of relation.indexes) {
    if (!implied || storage === undefined) continue;
    const [set, reset] = storageClauses(storage);
    const start = `ALTER INDEX ${quoteQualified({ schema: subject.schema, name })}`;
    up.push(`${start} ${set}`);
    down.unshift(`${start} ${reset}`);
  }
  const dependsOn = [displayName(subject), ...members.map(({ name }) => name)];
  return up.length > 0 ? [{ ...attachment('settings', { subject }, { up, down }), dependsOn }] : [];
}
