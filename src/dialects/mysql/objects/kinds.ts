import type { ModelledKind, ObjectKind } from '../../../ingot/objects';
import { SQL_OBJECTS, type DdlOf } from '../../shared/ddl/object-ddl';
import type { Reader } from '../catalog/reader';
import { COLUMNS } from './columns/ddl';
import { CONSTRAINTS } from './constraints/ddl';
import { INDEXES } from './indexes';
import { PARTITIONS } from './partitions/ddl';
import { ROUTINES } from './routines';
import { SEQUENCES } from './sequences';
import { TABLES } from './tables/ddl';
import { TRIGGERS } from './triggers';
import { VIEWS } from './views';

type Served<Kind extends ObjectKind> = Kind extends ModelledKind ? DdlOf<Kind> & Reader<Kind> : DdlOf<Kind>;

/** Which file serves each kind. A table is read with its members, by `tables/catalog.ts`. `null`: the engine has none. */
export const OBJECTS: { readonly [Kind in ObjectKind]: Served<Kind> | null } = {
  table: TABLES,
  view: VIEWS,
  routine: ROUTINES,
  sequence: SEQUENCES,
  enum: null,
  domain: null,
  composite: null,
  extension: null,
  column: COLUMNS,
  primaryKey: CONSTRAINTS,
  unique: CONSTRAINTS,
  check: CONSTRAINTS,
  foreignKey: CONSTRAINTS,
  index: INDEXES,
  trigger: TRIGGERS,
  partition: PARTITIONS,
  sql: SQL_OBJECTS,
  policy: null,
  rowSecurity: null,
  role: null,
  grant: null,
};
