import type { Config } from '../../config/config';
import { readCatalog } from '../../dialects/shared/catalog/catalog';
import type { Connection } from '../../dialects/shared/connection/connection';
import { compareCatalog, compareDatabase, schemasOf, withoutNamings } from '../../drift/compare-database';
import type { Drift } from '../../drift/compare-ingots';
import type { LoadedSchema } from '../../entities/load-schema';
import type { Difference } from '../../ingot/difference';
import type { Ingot } from '../../ingot/ingot';
import { objectsOf, type ObjectKind } from '../../ingot/objects';
import type { Adopted } from '../../migrations/generation/standing';
import { foldOf, type StoredState } from '../../migrations/generation/stored-state';
import { withDefaults } from '../../migrations/generation/unstated-defaults';
import { keyBy } from '../../support/collections';
import { UsageError } from '../../support/errors';
import { asItIs } from './as-is';

/** How a database differs from the state at which it is to be adopted. */
export interface Match extends Drift {
  /** What the first patch is to store. */
  readonly adopted?: Adopted;
  /** The baseline, where the database matches only that. */
  readonly upTo?: string;
  /** Kinds of object that the account could not see. */
  readonly hidden?: readonly ObjectKind[];
}

/** Taking one side of a difference can bring another to light: a table's collation is that of its columns too. */
const MAX_PASSES = 3;

/** For a project without patches. */
export async function matchFirst(
  connection: Connection,
  config: Config,
  schema: LoadedSchema,
  asIs: boolean,
): Promise<Match> {
  const catalog = await readCatalog(connection, config, schemasOf(schema.ingot, connection));
  if (asIs && objectsOf(catalog.ingot).length === 0) {
    throw new UsageError('the database is empty, so there is nothing to adopt.', {
      hint: 'Check its URL. A new database takes `orm-cli migration:create` and `orm-cli migrate up`.',
    });
  }
  const compare = async (expected: Ingot): Promise<Drift> =>
    withoutNamings(await compareCatalog(connection, config, expected, catalog), catalog);
  let drift = await compare(schema.ingot);
  const entities = withFoundDefaults(schema, drift);
  if (entities !== schema.ingot) drift = await compare(entities);

  let adopted: Adopted = { ingot: entities, known: new Map() };
  let seen: Difference[] = [];
  for (let pass = 0; asIs && pass < MAX_PASSES && drift.differences.length > 0; pass++) {
    seen = [...new Map([...keyBy(drift.differences, ({ key }) => key), ...keyBy(seen, ({ key }) => key)]).values()];
    adopted = asItIs(entities, catalog.ingot, seen, config.dialect.capabilities);
    drift = await compare(adopted.ingot);
  }
  return { ...drift, adopted, hidden: catalog.hidden };
}

/** For a project with patches, whose first is its baseline. Where both fit, the entities win unless it `isBehind`. */
export async function matchStored(
  connection: Connection,
  config: Config,
  entities: Ingot,
  { patches: [first, second] }: StoredState,
  isBehind: boolean,
): Promise<Match> {
  const drift = await compareDatabase(connection, config, entities);
  if (!first || !(isBehind || (second && drift.differences.length > 0))) return drift;
  const earlier = await compareDatabase(connection, config, foldOf([first]));
  return earlier.differences.length === 0 ? { ...earlier, upTo: first.id } : drift;
}

/** The database answers where the entities do not say what a default is. */
function withFoundDefaults({ ingot, readings }: LoadedSchema, { differences }: Drift): Ingot {
  const defaults = differences.flatMap(({ key, found }) =>
    found?.kind === 'column' && readings.unstatedDefaults.has(key) ? [[key, found.definition.default] as const] : [],
  );
  return withDefaults(ingot, new Map(defaults));
}
