import type { Capabilities } from '../../ingot/capabilities';

export const MYSQL: Capabilities = {
  maxNameLength: 64,
  nameLengthUnit: 'characters',
  memberNamesIgnoreCase: true,
  namesMayEndInSpace: false,
  quoting: 'mysql',
  transactionalDdl: false,
  schemas: false,
  sequences: false,
  extensions: false,
  namedEnums: false,
  uniqueConstraints: false,
  schemaWideIndexNames: false,
  foreignKeysNeedIndex: true,
  foreignKeysNeedAscendingIndex: true,
  renamesConstraints: false,
  replacesRoutines: false,
  overloadsRoutines: false,
  expressionsFollowRenames: false,
  expressionsBindTypes: false,
  restatesColumns: true,
  convertsInPlace: false,
};

export const MARIADB: Capabilities = { ...MYSQL, sequences: true, foreignKeysNeedAscendingIndex: false };
