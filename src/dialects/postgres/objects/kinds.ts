import type { ModelledKind, ObjectKind } from '../../../ingot/objects';
import { SQL_OBJECTS, type DdlOf } from '../../shared/ddl/object-ddl';
import type { Reader } from '../catalog/reader';
import { GRANTS, ROLES } from './access/grants';
import { POLICIES, ROW_SECURITY } from './access/policies';
import { COLUMNS } from './columns/ddl';
import { CONSTRAINTS } from './constraints/ddl';
import { ENUMS } from './enums';
import { EXTENSIONS } from './extensions';
import { INDEXES } from './indexes';
import { PARTITIONS } from './partitions/ddl';
import { ROUTINES } from './routines';
import { SEQUENCES } from './sequences';
import { TABLES } from './tables/ddl';
import { TRIGGERS } from './triggers';
import { COMPOSITES } from './types/composites';
import { DOMAINS } from './types/domains';
import { VIEWS } from './views';

type Served<Kind extends ObjectKind> = Kind extends ModelledKind ? DdlOf<Kind> & Reader<Kind> : DdlOf<Kind>;

/** Which file serves each kind. A table is read with its members, by `tables/catalog.ts`. */
export const OBJECTS: { readonly [Kind in ObjectKind]: Served<Kind> } = {
  table: TABLES,
  view: VIEWS,
  routine: ROUTINES,
  sequence: SEQUENCES,
  enum: ENUMS,
  domain: DOMAINS,
  composite: COMPOSITES,
  extension: EXTENSIONS,
  column: COLUMNS,
  primaryKey: CONSTRAINTS,
  unique: CONSTRAINTS,
  check: CONSTRAINTS,
  foreignKey: CONSTRAINTS,
  index: INDEXES,
  trigger: TRIGGERS,
  partition: PARTITIONS,
  sql: SQL_OBJECTS,
  policy: POLICIES,
  rowSecurity: ROW_SECURITY,
  role: ROLES,
  grant: GRANTS,
};
