import { basename } from 'node:path';
import type { Config } from '../config/config';
import type { EntityModel } from '../entities/model';
import type { Ingot } from '../ingot/ingot';
import { KINDS } from '../ingot/kinds';
import type { Problem } from '../support/errors';
import { databaseModels } from './database-models';

/** A schema to export, wherever it came from. */
export interface SchemaSource {
  readonly name: string;
  readonly ingot: Ingot;
  readonly models: readonly EntityModel[];
  readonly warnings: readonly Problem[];
}

export async function fromEntities(config: Config): Promise<SchemaSource> {
  const { loadSchema } = await import('../entities/load-schema');
  const { withStandingIn } = await import('../migrations/generation/standing');
  const { ingot, models, warnings } = withStandingIn(await loadSchema(config), config);
  return { name: basename(config.root), ingot, models, warnings };
}

export async function fromDatabase(config: Config, onConnect?: (label: string) => void): Promise<SchemaSource> {
  const { withConnection } = await import('../dialects/shared/connection/driver');
  const { readCatalog } = await import('../dialects/shared/catalog/catalog');
  return withConnection(config, async (connection, ofUrl) => {
    onConnect?.(connection.label);
    const { ingot, unmodelled, hidden } = await readCatalog(connection, config);
    const warnings = [
      ...unmodelled.map((description) => `not exported: ${description}.`),
      ...hidden.map((kind) => `this account may not see every ${KINDS[kind].label}, so the export may lack some.`),
    ];
    return {
      name: connection.database ?? basename(config.root),
      ingot,
      models: databaseModels(ingot),
      warnings: [...ofUrl, ...warnings.map((message) => ({ message }))],
    };
  });
}
