import { execFileSync } from 'node:child_process';
import { Column, ManyToOne, OneToMany, PrimaryGeneratedColumn, Table, View } from '../../src';
import { exportSchema } from '../../src/export/export-schema';
import { getMetaData } from '../../src/export/metadata';
import { createOfflineProject, REPOSITORY } from '../support';
import { col, id, relation, table } from '../support/source';

@Table({ name: 'users' })
class User {
  @PrimaryGeneratedColumn({ name: 'user_id' }) id;
  @OneToMany(() => Order, (user, order) => [user.id, order.userId]) orders;
}

@Table({ name: 'orders', options: { underscored: true } })
class Order {
  @PrimaryGeneratedColumn({ type: 'UUID' }) id;
  @Column({ options: { dataType: 'INTEGER', nullable: false } }) userId;
  @ManyToOne(() => User, (order, user) => [order.userId, user.id]) user;
}

@View({ name: 'user_stats', sql: 'SELECT user_id FROM orders' })
class UserStats {
  @Column({ options: { dataType: 'INTEGER', nullable: false } }) userId;
}

describe('getMetaData', () => {
  it('describes entities, relations and queries', () => {
    const document = getMetaData([User, Order, UserStats], {
      baseUrl: 'http://localhost:3000',
      endpoints: { Order: '/orders' },
      queries: { getUserStats: { resultModel: UserStats, endpoint: '/user-stats/summary' } },
    });
    expect(document).toStrictEqual({
      $Version: '4.0',
      $EntityContainer: 'OData.Container',
      entities: {
        User: {
          $Kind: 'EntityType',
          $Key: ['id'],
          $Endpoint: '/user',
          id: { $Kind: 'Property', $Type: 'Edm.Int32', $Nullable: false, $AutoIncrement: true },
          orders: {
            $Kind: 'NavigationProperty',
            $Type: 'Collection(Order)',
            $ReferentialConstraint: { id: 'Order/userId' },
          },
        },
        Order: {
          $Kind: 'EntityType',
          $Key: ['id'],
          $Endpoint: '/orders',
          id: { $Kind: 'Property', $Type: 'Edm.Guid', $Nullable: false },
          userId: { $Kind: 'Property', $Type: 'Edm.Int32', $Nullable: false },
          user: { $Kind: 'NavigationProperty', $Type: 'User', $ReferentialConstraint: { userId: 'User/id' } },
        },
      },
      functions: {
        getUserStats: {
          $Kind: 'QueryModel',
          resultModel: 'UserStats',
          $Endpoint: '/user-stats/summary',
          properties: { userId: { $Type: 'Edm.Int32', $Nullable: false } },
        },
      },
      metadata: {
        title: 'OData API',
        baseUrl: 'http://localhost:3000',
        generatedAt: expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/),
        format: 'CSDL+JSON',
        $Endpoint: '/$metadata',
      },
    });
  });

  it('lists a view under its own name, and no relation to a class that is not given', () => {
    const { entities, functions } = getMetaData([User, UserStats]);
    expect(Object.keys(entities.User)).toEqual(['$Kind', '$Key', '$Endpoint', 'id']);
    expect(functions.UserStats.$Endpoint).toBe('/userstats');
  });

  it('refuses an endpoint of no entity, and two classes of one name', () => {
    expect(() => getMetaData([User], { endpoints: { Usr: '/u' } })).toThrow('Did you mean "User"?');
    const twin = Object.defineProperty(class {}, 'name', { value: 'User' });
    PrimaryGeneratedColumn()(twin.prototype, 'id');
    Table({ name: 'twins' })(twin);
    expect(() => getMetaData([User, twin])).toThrow('two are named "User"');
  });
});

it.each(['metadata', 'validation', 'conditions'])('orm-cli/%s loads no driver, compiler or layout engine', (entry) => {
  const script = `require('orm-cli/${entry}'); console.log(Object.keys(require.cache).join('\\n'))`;
  const loaded = execFileSync(process.execPath, ['-e', script], { cwd: REPOSITORY, encoding: 'utf8' });
  expect(loaded).toContain(`${entry}.js`);
  expect(loaded.split('\n').filter((file) => /node_modules(?!.fastest-levenshtein)/.test(file))).toEqual([]);
});

it.each(['postgres', 'mysql', 'mariadb'])('csdl has the same types and defaults for %s', async (engine) => {
  const columns = [
    ['SMALLINT', 'Int16', -1],
    ['BIGINT', 'Int64', '9007199254740993'],
    ['NUMERIC(5,2)', 'Decimal', 1.5],
    ['REAL', 'Double'],
    ['BOOLEAN', 'Boolean', false],
    ['DATE', 'Date'],
    ['TIMESTAMP', 'DateTimeOffset'],
    ['TIME', 'TimeOfDay'],
    ['UUID', 'Guid'],
    [engine === 'postgres' ? 'BYTEA' : 'BLOB', 'Binary'],
    ['VARCHAR(5)', 'String', '007'],
  ];
  const project = createOfflineProject(engine);
  project.entities([
    table('items', [
      id,
      ...columns.map(([dataType, , defaultValue], i) => col(`c${i}`, { dataType, defaultValue })),
      relation('ManyToMany', 'tags', { foreignKey: 'tag_id' }),
    ]),
    table('tags', [id, relation('ManyToMany', 'items', { foreignKey: 'item_id' })]),
  ]);
  const { entities } = JSON.parse((await exportSchema(await project.config(), { format: 'csdl' })).content);
  expect(columns.map((_, i) => entities.Items[`c${i}`])).toEqual(
    columns.map(([, type, $DefaultValue]) => ({
      $Kind: 'Property',
      $Type: `Edm.${type}`,
      $Nullable: true,
      $DefaultValue,
    })),
  );
  expect(Object.keys(entities)).toEqual(['Items', 'Tags']);
  expect(entities.Items.tags).toEqual({ $Kind: 'NavigationProperty', $Type: 'Collection(Tags)' });
});
