import { baseline } from '../../src/check/baseline';
import { pullEntities } from '../../src/pull/pull-entities';
import { describeEngines } from '../support';
import { grownByHand, rebuilt, unadopted } from './helpers';

const SHELF = `@Entity('shelves') export class Shelf {
  @PrimaryColumn('int', { primaryKeyConstraintName: 'shelves_pkey' }) id: number;
  @Column('varchar', { length: 50, nullable: true }) aisle: string;
  @Column('varchar', { length: 50 }) label: string;
}`;

describeEngines('db:pull in a TypeORM project', (engine) => {
  it('adds a trigger where the config loads it, though the data source lists its classes', async () => {
    const [table, , , , ...trigger] = grownByHand(engine);
    const { project } = await unadopted(engine, [table, ...trigger, 'CREATE TABLE strays (n int)'], SHELF);
    project.write(
      'source.ts',
      `import { Shelf } from './entities/schema'; export const options = { entities: [Shelf] };`,
    );
    project.configure({ typeorm: { dataSource: 'source.ts' } });
    const [config, entity] = [await project.config(), project.read('entities/schema.ts')];

    expect((await pullEntities(config)).notPulled).toMatchObject([
      { message: expect.stringContaining('table strays') },
    ]);
    expect(project.read('entities/schema.ts')).toBe(entity);
    await project.db.run('DROP TABLE strays');
    expect(await pullEntities(config)).toMatchObject({ fileChanges: [], notPulled: [] });
    expect(await baseline(config)).toMatchObject({ ok: true, knownDifferences: 0 });
    expect(await (await rebuilt(engine, config)).catalog()).toEqual(await project.db.catalog());
  });
});
