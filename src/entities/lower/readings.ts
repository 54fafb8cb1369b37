import { memberKey, tableKey, type ObjectKey } from '../../ingot/object-keys';
import { keyBy } from '../../support/collections';
import type { FormerDraft } from '../draft';
import type { OpenTable } from './open-table';

/** Where the entities alone do not settle an object, and the stored state has a say. */
export interface Readings {
  readonly former: ReadonlyMap<ObjectKey, FormerReading>;
  /** The columns that have a default, where the entities do not say which. */
  readonly unstatedDefaults: ReadonlySet<ObjectKey>;
}

/** A `FormerDraft`, with keys for its causes. */
export interface FormerReading {
  readonly fields: object;
  readonly causes: readonly ObjectKey[];
}

export function readingsOf(tables: readonly OpenTable[]): Readings {
  const byClass = keyBy(tables, (table) => table.draft.entity);
  const lowered = ({ fields, causes = [] }: FormerDraft<object>): FormerReading => ({
    fields,
    causes: causes.flatMap(({ entity, column }) => {
      const table = byClass.get(entity);
      return table ? memberKey('column', table.name, column) : [];
    }),
  });
  const former = new Map<ObjectKey, FormerReading>();
  const unstatedDefaults = new Set<ObjectKey>();
  for (const { name: table, draft } of tables) {
    if (draft.formerly) former.set(tableKey(table), lowered(draft.formerly));
    for (const { name, formerly, hasUnstatedDefault } of draft.columns) {
      if (formerly) former.set(memberKey('column', table, name), lowered(formerly));
      if (hasUnstatedDefault) unstatedDefaults.add(memberKey('column', table, name));
    }
  }
  return { former, unstatedDefaults };
}
