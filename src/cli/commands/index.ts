import type { CommandDefinition } from '../command';
import { checkCommand } from './check';
import { dbBaselineCommand } from './db-baseline';
import { dbPullCommand } from './db-pull';
import { dbResetCommand } from './db-reset';
import { dbSeedCommand } from './db-seed';
import { initCommand } from './init';
import { migrateDevCommand } from './migrate-dev';
import { migrateDownCommand } from './migrate-down';
import { migrateResolveCommand } from './migrate-resolve';
import { migrateStatusCommand } from './migrate-status';
import { migrateUpCommand } from './migrate-up';
import { migrationCreateCommand } from './migration-create';
import { migrationDownCommand } from './migration-down';
import { migrationUpCommand } from './migration-up';
import { schemaExportCommand } from './schema-export';

/** In the order of `--help`. */
export const COMMANDS: readonly CommandDefinition[] = [
  initCommand,
  migrateDevCommand,
  migrationCreateCommand,
  migrateUpCommand,
  migrateDownCommand,
  migrateStatusCommand,
  migrateResolveCommand,
  migrationUpCommand,
  migrationDownCommand,
  checkCommand,
  dbResetCommand,
  dbSeedCommand,
  dbPullCommand,
  dbBaselineCommand,
  schemaExportCommand,
];
