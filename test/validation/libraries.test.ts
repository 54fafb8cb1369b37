import { getMetaData } from '../../src/export/metadata';
import { InsertModelValidator, UpdateModelValidator } from '../../src/validation';
import { createOfflineProject } from '../support';

describe('a class that formn has decorated', () => {
  class Phone {}
  const column = (mapTo, dataType, options = {}) => {
    return { mapTo, dataType, isPrimary: false, isGenerated: false, isNullable: true, hasDefault: false, ...options };
  };
  const columns = [
    column('id', 'Number', { isPrimary: true, isGenerated: true, sqlDataType: 'int' }),
    column('number', 'String', { isNullable: false, maxLength: 5 }),
    column('added', 'Date', { isNullable: false, hasDefault: true }),
    column('active', 'Boolean', { sqlDataType: 'tinyint' }),
    column('cost', 'Number'),
  ];
  const digits = { validate: (value) => /^\d*$/.test(value ?? ''), getErrorMessage: (name) => `${name}: digits` };

  // The libraries' public registries, which hold what their decorators record.
  beforeEach(() => {
    const project = createOfflineProject();
    globalThis.registries = {
      metaFactory: {
        getColumnStore: () => ({ hasColumnMetadata: (each) => each === Phone, getColumnMetadata: () => columns }),
      },
      validationFactory: {
        getMetadata: (each) => (each === Phone ? [{ propName: 'number', validators: [digits] }] : []),
      },
    };
    for (const name of ['formn', 'bsy-validation'])
      project.write(`node_modules/${name}/index.js`, 'module.exports = globalThis.registries;');
    process.chdir(project.dir);
  });
  const start = process.cwd();
  afterEach(() => process.chdir(start));

  const faults = (Validator, object) =>
    new Validator().validate(object, Phone).then(
      () => [],
      (error) => error.errors?.map(({ detail }) => detail) ?? Promise.reject(error),
    );

  test('is validated by its columns and its rules', async () => {
    expect(await faults(InsertModelValidator, { number: '123', active: true, cost: 1.5 })).toEqual([]);
    expect(await faults(InsertModelValidator, { id: 1 })).toEqual([
      '"id" must not be defined.',
      '"number" must be defined.',
    ]);
    expect(await faults(UpdateModelValidator, { id: 1.5, number: 'abc', added: null })).toEqual([
      '"id" must be a valid integer.',
      'number: digits',
      '"added" must not be null.',
    ]);
  });
});

test('getMetaData describes the classes that @phrasecode/odata has decorated', () => {
  const model = (name, columns, relations = () => [], statics = {}) => {
    const columnMetadata = Object.entries(columns).map(([propertyKey, [key, options]]) => {
      return {
        propertyKey,
        columnIdentifier: propertyKey.toLowerCase(),
        dataType: { key },
        isNullable: true,
        ...options,
      };
    });
    const getMetadata = () => ({
      tableMetadata: { tableIdentifier: name },
      columnMetadata,
      relationMetadata: relations(),
    });
    return Object.assign({ [name]: class {} }[name], { getModelName: () => name, getMetadata }, statics);
  };
  const id = ['INTEGER', { isPrimaryKey: true, isAutoIncrement: true }];
  const Order = model('Order', { id, userId: ['INTEGER'], state: ['STRING', { defaultValue: 'new' }] });
  const User = model('User', { id }, () => [
    {
      propertyKey: 'orders',
      type: 'hasMany',
      targetModel: Order,
      relation: [{ sourceKey: 'id', targetKey: 'userId' }],
    },
  ]);
  const Totals = model('Totals', { sum: ['DECIMAL'] }, undefined, { isCustomQuery: true });
  expect(getMetaData([User, Order, Totals])).toMatchObject({
    entities: {
      User: {
        $Key: ['id'],
        id: { $Type: 'Edm.Int32', $Nullable: false, $AutoIncrement: true },
        orders: { $Type: 'Collection(Order)', $ReferentialConstraint: { id: 'Order/userId' } },
      },
      Order: { state: { $Type: 'Edm.String', $DefaultValue: 'new' } },
    },
    functions: { Totals: { properties: { sum: { $Type: 'Edm.Decimal' } } } },
  });
});
