import type { Difference } from '../../ingot/difference';
import type { QualifiedName } from '../../ingot/ingot';
import { nameKey } from '../../ingot/names';
import type { ObjectKind, ObjectOf } from '../../ingot/objects';
import type { Table } from '../../ingot/table';
import type { Problem } from '../../support/errors';
import type { Design } from '../design/design';
import type { Survey } from '../survey';
import type { EditedClass } from './edited-class';
import type { Workspace } from './workspace';

/**
 * What every part of an update works with. Each edit is the difference between how the entities' schema and the
 * database's would be written, so that whatever the user wrote in other words stays.
 */
export interface Update {
  readonly survey: Survey;
  readonly workspace: Workspace;
  readonly before: Design;
  readonly after: Design;
  readonly notes: Problem[];
}

/** A table that both the entities and the database have. */
export interface TableUpdate extends Update {
  readonly edited: EditedClass;
  readonly from: Table;
  readonly to: Table;
}

export interface Change<Kind extends ObjectKind = ObjectKind> extends Difference {
  readonly expected?: ObjectOf<Kind>;
  readonly found?: ObjectOf<Kind>;
}

export function tableUpdate(table: QualifiedName, update: Update): TableUpdate | undefined {
  const [from, to] = [update.before, update.after].map(({ tables }) => tables.get(nameKey(table)));
  const edited = from && to && update.workspace.classOf(table);
  return edited && from && to && { ...update, edited, from, to };
}

export function ofKind<Kind extends ObjectKind>(differences: readonly Difference[], ...kinds: Kind[]): Change<Kind>[] {
  const wanted = new Set<ObjectKind | undefined>(kinds);
  return differences.filter(({ expected, found }) => wanted.has((expected ?? found)?.kind)) as Change<Kind>[];
}

/** Joins what only the entities have with what only the database has, where the two are one thing in TypeScript. */
export function paired<Kind extends ObjectKind>(
  changes: readonly Change<Kind>[],
  belongTogether: (expected: ObjectOf<Kind>, found: ObjectOf<Kind>) => boolean,
): Change<Kind>[] {
  const added = new Set(changes.filter(({ expected }) => !expected));
  const known = changes.flatMap((change) => {
    const { expected } = change;
    if (!expected || change.found) return expected ? change : [];
    const partner = [...added].find(({ found }) => found && belongTogether(expected, found));
    return partner && added.delete(partner) ? { ...change, found: partner.found } : change;
  });
  return [...known, ...added];
}
