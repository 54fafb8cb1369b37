import type { Capabilities } from '../../ingot/capabilities';

export const MYSQL: Capabilities = {
  maxNameLength: 64,
  nameLengthUnit: 'characters',
  memberNamesIgnoreCase: true,
  namesMayEndInSpace: false,
  quoting: 'mysql',
  runsMariaDbComments: false,
  embeddable: false,
  transactionalDdl: false,
  schemas: false,
  kinds: ['view', 'routine'],
  namedEnums: false,
  uniqueConstraints: false,
  schemaWideIndexNames: false,
  ordersNulls: false,
  foreignKeysNeedIndex: true,
  foreignKeysNeedAscendingIndex: true,
  partitionsAreTables: false,
  renamesConstraints: false,
  replacesRoutines: false,
  overloadsRoutines: false,
  expressionsFollowRenames: false,
  expressionsBindTypes: false,
  restatesColumns: true,
  convertsInPlace: false,
};

export const MARIADB: Capabilities = {
  ...MYSQL,
  runsMariaDbComments: true,
  replacesRoutines: true,
  kinds: [...MYSQL.kinds, 'sequence'],
  foreignKeysNeedAscendingIndex: false,
};
