import { createRequire } from 'node:module';
import { ts } from 'ts-morph';
import { baseline } from '../../src/check/baseline';
import { checkProject } from '../../src/check/check-project';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { createProject, type Project } from '../support';
import { install, withImports } from './install';

const require = createRequire(import.meta.url);

/** A project on one version of TypeORM, and that TypeORM as the judge of its database. */
export class Judged {
  private source = '';

  private constructor(
    readonly project: Project,
    private readonly version: string,
  ) {}

  static async create(engine, version: string, source: string): Promise<Judged> {
    const typeorm = { dataSource: 'entities/schema.ts' };
    const project = await createProject(engine, source.includes('export const options') ? { typeorm } : {});
    install(project, version);
    return new Judged(project, version).write(source);
  }

  write(source: string): this {
    this.source = withImports(source);
    this.project.write('entities/schema.ts', this.source);
    return this;
  }

  async migrate(answers = {}) {
    const config = await this.project.config();
    const created = await createMigration(config, { answers });
    await migrateUp(config);
    return created;
  }

  async adopt() {
    return baseline(await this.project.config());
  }

  async drift(): Promise<string[]> {
    const { findings } = await checkProject(await this.project.config(), { db: true });
    return findings.filter(({ severity }) => severity === 'error').map(({ message }) => message);
  }

  synchronize(): Promise<void> {
    return this.connected((source) => source.synchronize());
  }

  /** The statements that TypeORM's own generator would write. */
  pending(): Promise<string[]> {
    return this.connected(async (source) => {
      const { upQueries } = await source.driver.createSchemaBuilder().log();
      return upQueries.map(({ query }) => query);
    });
  }

  /** TypeORM gets the entities from TypeScript's own compiler, so it shares nothing with our loader. */
  async connected<Result>(work: (source) => Promise<Result>): Promise<Result> {
    const typeorm = require(this.version);
    const compilerOptions = {
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      useDefineForClassFields: false,
      strict: false,
      module: ts.ModuleKind.CommonJS,
      target: ts.ScriptTarget.ES2022,
    };
    const exports: Record<string, unknown> = {};
    new Function('exports', 'require', ts.transpile(this.source, compilerOptions))(exports, () => typeorm);
    const { options, ...entities } = exports;
    const { engine, db } = this.project;
    const source = new typeorm.DataSource({ type: engine, url: db.url, entities, ...(options as object) });
    await source.initialize();
    return work(source).finally(() => source.destroy());
  }
}
