export type { OrmConfig } from './config/settings';
export * from './entities/decorators/index';
export type { Migration, MigrationBuilder, MigrationDatabase, StepOptions } from './migrations/migration';
export type { Hazard } from './plan/hazard';
