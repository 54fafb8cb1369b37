export type { OrmConfig } from './config/settings';
export * from './entities/api/index';
export type { Migration, MigrationBuilder, MigrationDatabase, StepOptions } from './migrations/migration';
export type { Hazard } from './plan/hazard';
