import { baseline } from '../../src/check/baseline';
import { checkProject } from '../../src/check/check-project';
import { migrateUp } from '../../src/migrations/commands/migrate-up';
import { createMigration } from '../../src/migrations/generation/create-migration';
import { createDatabase, createProject } from '../support';
import { install, withImports } from '../typeorm/install';

export const REVIEW = 'migrations/known-differences.txt';

/** TypeORM's entities for `grownByHand`. Each part can be replaced. */
export const shop = ({ table = 'shelves', label = `'varchar', { length: 20 }`, more = '', relation = '{}' } = {}) => `
  @Entity('${table}') export class Shelf { @PrimaryColumn('int') id: number; ${label && `@Column(${label}) label: string;`} ${more} }
  @Entity('jars') export class Jar {
    @PrimaryColumn('int') id: number;
    @Column('int', { nullable: true }) grams: number;
    @ManyToOne(() => Shelf, ${relation}) @JoinColumn({ name: 'shelf_id' }) shelf: Shelf;
  }`;

export const grownByHand = (engine) => [
  'CREATE TABLE shelves (id int PRIMARY KEY, aisle varchar(50), label varchar(50) NOT NULL)',
  'CREATE INDEX by_label ON shelves (label)',
  `CREATE TABLE jars (id int PRIMARY KEY, shelf_id int,
    CONSTRAINT stands_on FOREIGN KEY (shelf_id) REFERENCES shelves (id) ON DELETE CASCADE)`,
  'CREATE TABLE audits (shelf_id int, CONSTRAINT audited FOREIGN KEY (shelf_id) REFERENCES shelves (id))',
  ...(engine === 'postgres'
    ? [
        `CREATE FUNCTION place() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.aisle = NEW.label; RETURN NEW; END'`,
        'CREATE TRIGGER places BEFORE INSERT ON shelves FOR EACH ROW EXECUTE FUNCTION place()',
      ]
    : ['CREATE TRIGGER places BEFORE INSERT ON shelves FOR EACH ROW SET NEW.aisle = NEW.label']),
];

export const declare = (project, source) => project.write('entities/schema.ts', withImports(source));

export async function unadopted(engine, statements = grownByHand(engine), source = shop()) {
  const project = install(await createProject(engine));
  await project.db.run(...statements);
  declare(project, source);
  return { project, config: await project.config() };
}

export async function adopted(engine, statements?, source?) {
  const { project, config } = await unadopted(engine, statements, source);
  expect(await baseline(config, { asIs: true })).toMatchObject({ ok: true });
  return { project, config };
}

export async function findings(config, options = {}) {
  return (await checkProject(config, options)).findings.filter(({ code }) => code !== 'entity-warning');
}

/** Generates and applies a migration. Then nothing may be left to do. */
export async function deploy(config, answers = {}) {
  const created = await createMigration(config, { name: 'next', answers });
  await migrateUp(config);
  expect((await findings(config, { db: true })).filter(({ severity }) => severity !== 'notice')).toEqual([]);
  return created;
}

export async function rebuilt(engine, config) {
  const copy = await createDatabase(engine);
  await migrateUp({ ...config, url: copy.url });
  return copy;
}

export function deleteLine(project, key) {
  const lines = project.read(REVIEW).split('\n');
  const kept = lines.filter((line) => !line.startsWith(`${key}  #`));
  expect(kept).toHaveLength(lines.length - 1);
  project.write(REVIEW, kept.join('\n'));
}
