import type { Application } from '../../entities/adapters/typeorm/application';
import type { Run } from '../running/run';
import type { TypeOrmClass } from './classes';

const USUAL_NAME = 'migrations';

interface Table {
  readonly owner: string;
  readonly name: string;
  readonly width: number | string;
}

/** The table in which TypeORM records what it has run. */
export class TheirHistory {
  private constructor(
    private readonly run: Run,
    /** Quoted and qualified. */
    private readonly table: string,
    /** As it was when it was found. */
    readonly names: ReadonlySet<string>,
  ) {}

  /**
   * It is where the data source says. Without one, the table is known by its columns, and by rows that are the
   * project's: `isOurs` tells those.
   */
  static async find(
    run: Run,
    application: Application,
    isOurs: (name: string) => boolean,
  ): Promise<TheirHistory | undefined> {
    const { config, session, runtime, capabilities } = run;
    const { quoteName } = config.dialect;
    const { settings, failure } = await application.dataSource();
    const { applied, database } = await runtime.findHistory();
    const tables = await session.query<Table>(
      `SELECT table_schema AS owner, table_name AS name, COUNT(*) AS width FROM information_schema.columns
       ${capabilities.schemas ? '' : `WHERE table_schema = ${runtime.literal(database)}`}
       GROUP BY table_schema, table_name
       HAVING COUNT(CASE WHEN column_name IN ('id', 'timestamp', 'name') THEN 1 END) = 3 ORDER BY 1, 2`,
    );
    const schema = capabilities.schemas ? settings.schema : undefined;
    const isAtHome = ({ owner }: Table): boolean =>
      schema ? owner === schema : applied.name.startsWith(`${quoteName(owner)}.`);
    const read = async ({ owner, name }: Table): Promise<TheirHistory> => {
      const table = `${quoteName(owner)}.${quoteName(name)}`;
      const rows = await session.query<{ name: string }>(`SELECT name FROM ${table}`);
      return new TheirHistory(run, table, new Set(rows.map((row) => String(row.name))));
    };

    const stated = tables.find((each) => isAtHome(each) && each.name === (settings.migrationsTableName ?? USUAL_NAME));
    const usual = stated && (await read(stated));
    if (config.typeorm && !failure) return usual;
    if (usual && (usual.names.size === 0 || [...usual.names].some(isOurs))) return usual;
    const alike = tables.filter((each) => Number(each.width) === 3);
    const atHome = alike.filter(isAtHome);
    for (const table of new Set([...atHome, ...(config.schema === undefined ? alike : [])])) {
      const found = await read(table);
      if ([...found.names].some(isOurs)) return found;
    }
    const emptied = atHome.find(({ name }) => /migration/i.test(name));
    return usual ?? (emptied && read(emptied));
  }

  hasRun(classes: readonly TypeOrmClass[]): boolean {
    return classes.length > 0 && classes.every(({ name }) => this.names.has(name));
  }

  lookup({ name }: TypeOrmClass): string {
    return `SELECT 1 FROM ${this.table} WHERE name = ${this.run.runtime.literal(name)}`;
  }

  insertion({ name, timestamp }: TypeOrmClass): string {
    const columns = ['timestamp', 'name'].map(this.run.config.dialect.quoteName).join(', ');
    return `INSERT INTO ${this.table} (${columns}) VALUES (${timestamp}, ${this.run.runtime.literal(name)})`;
  }

  deletion({ name }: TypeOrmClass): string {
    return `DELETE FROM ${this.table} WHERE name = ${this.run.runtime.literal(name)}`;
  }
}
