export type { BaselineOptions, BaselineResult } from '../check/baseline';
export type { Finding } from '../check/finding';
export type { CheckOptions, CheckResult } from '../check/options';
export type { DevResult } from '../dev/migrate-dev';
export type { ResetResult } from '../dev/reset';
export type { SeedResult } from '../dev/seed';
export type { TestDatabase } from '../dev/test-database';
export type { ExportResult } from '../export/export-schema';
export type { Questioner } from '../plan/questioner';
export type { PullResult } from '../pull/pull-entities';
export {
  ConfigError,
  DatabaseError,
  EntityError,
  HistoryError,
  MigrationError,
  OrmError,
  PatchError,
  QuestionError,
  UsageError,
} from '../support/errors';
export type { CreateResult } from '../migrations/generation/create-migration';
export type {
  CreateMigrationOptions,
  ManagerOptions,
  MigrateDevOptions,
  MigrateOptions,
  MigrationOptions,
  ResetOptions,
} from './manager-options';
export { MigrationManager } from './migration-manager';
export type { Resolution, ResolveResult } from '../migrations/commands/resolve';
export type { RunEvent } from '../migrations/running/run';
export type { MigrateResult } from '../migrations/running/tasks/run-tasks';
export type { MigrationStatus, StatusResult } from '../migrations/commands/status';
