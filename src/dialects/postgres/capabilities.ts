import type { Capabilities } from '../../ingot/capabilities';

export const POSTGRES: Capabilities = {
  maxNameLength: 63,
  quoting: 'standard',
  transactionalDdl: true,
  schemas: true,
  sequences: true,
  extensions: true,
  namedEnums: true,
  uniqueConstraints: true,
  schemaWideIndexNames: true,
  foreignKeysNeedIndex: false,
  foreignKeysNeedAscendingIndex: false,
  renamesConstraints: true,
  replacesRoutines: true,
  expressionsFollowRenames: true,
  expressionsBindTypes: true,
  restatesColumns: false,
  convertsInPlace: true,
};
