import { SCHEMA_KEY_PREFIX, type Patch } from './patch';
import { isFields } from './patch-shape';

/** The highest that this release reads. */
export const PATCH_FORMAT_VERSION = 2;

const SEQUENCE = 'type start increment min max cache cycle';

/**
 * The kinds of format 1, each with the fields that its definitions have at any depth, besides `schema` and `name`.
 * The release that reads only format 1 would pass over any other. So this never changes.
 */
const FORMAT_1: ReadonlyMap<string, ReadonlySet<string>> = new Map(
  Object.entries({
    extension: '',
    enum: 'values',
    sequence: SEQUENCE,
    routine: 'parameters returns language attributes body',
    table: 'className junction comment engine charset collation rowFormat',
    view: 'className sql materialized security checkOption algorithm',
    sql: 'up down dependsOn bookkeeping',
    column: `property nullable default generation computed onUpdate charset collation comment length precision scale array
      enum values unsigned zerofill displayWidth kind value sql sequence always expression stored ${SEQUENCE}`,
    primaryKey: 'columns',
    unique: 'columns nullsNotDistinct deferrable',
    check: 'expression',
    index: `parts unique nullsNotDistinct method where include storage comment column expression descending nulls length
      opclass collation`,
    foreignKey: 'columns references referencedColumns onDelete onUpdate deferrable',
    trigger: 'timing events columns perStatement when action kind routine arguments body follows',
  }).map(([kind, fields]) => [kind, new Set(`schema name ${fields}`.split(/\s+/))]),
);

/** What that release reads of a patch, or passes over without harm. */
const FORMAT_1_SECTIONS: ReadonlySet<string> = new Set(
  'dialect parents reliesOn disturbs changes generated hazards'.split(' '),
);

/** Gives a patch the lowest format that holds it, so that an earlier release opens all that it reads rightly. */
export function withFormat(patch: Omit<Patch, 'formatVersion'>): Patch {
  const { reliesOn, disturbs, changes } = patch;
  const isOldKey = (key: string): boolean =>
    key.startsWith(SCHEMA_KEY_PREFIX) || FORMAT_1.has(key.slice(0, key.indexOf(':')));
  const fits =
    Object.entries(patch).every(([section, value]) => value === undefined || FORMAT_1_SECTIONS.has(section)) &&
    [reliesOn, disturbs, changes].flatMap(Object.keys).every(isOldKey) &&
    Object.values(changes).every(({ after }) => !after || hasOnly(FORMAT_1.get(after.kind), after.definition));
  return { formatVersion: fits ? 1 : 2, ...patch };
}

function hasOnly(known: ReadonlySet<string> | undefined, value: unknown): boolean {
  if (Array.isArray(value)) return value.every((item) => hasOnly(known, item));
  if (!isFields(value)) return true;
  for (const field in value) {
    if (value[field] !== undefined && !(known?.has(field) && hasOnly(known, value[field]))) return false;
  }
  return true;
}
