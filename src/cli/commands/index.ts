import type { CommandDefinition } from '../command';
import { initCommand } from './init';
import { migrateDownCommand } from './migrate-down';
import { migrateResolveCommand } from './migrate-resolve';
import { migrateStatusCommand } from './migrate-status';
import { migrateUpCommand } from './migrate-up';
import { migrationDownCommand } from './migration-down';
import { migrationUpCommand } from './migration-up';
import { schemaExportCommand } from './schema-export';

/** In the order of `--help`. */
export const COMMANDS: readonly CommandDefinition[] = [
  initCommand,
  migrateUpCommand,
  migrateDownCommand,
  migrateStatusCommand,
  migrateResolveCommand,
  migrationUpCommand,
  migrationDownCommand,
  schemaExportCommand,
];
