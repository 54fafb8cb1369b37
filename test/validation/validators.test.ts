import { Column, ComputedColumn, ForeignKey, PrimaryGeneratedColumn, Table } from '../../src';
import {
  DeleteModelValidator,
  InsertModelValidator,
  ModelValidator,
  UpdateModelValidator,
  Validate,
} from '../../src/validation';

@Table({ name: 'phones' })
class Phone {
  @PrimaryGeneratedColumn() id;
  @Column({ name: 'phone_number', options: { dataType: 'VARCHAR', length: 5, nullable: false } }) phoneNumber;
  @Column({ options: { dataType: 'ENUM', values: ['home', 'work'], nullable: false, defaultValue: 'home' } }) type;
  @ForeignKey({ table: 'people', key: 'id' }) @Column({ options: { dataType: 'INTEGER' } }) personId;
  @ComputedColumn({ dataType: 'INTEGER', calculate: 'length(phone_number)' }) size;
}

async function faults(Validator, object, entity = Phone, options?) {
  const error = await new Validator(options).validate(object, entity).catch((thrown) => thrown);
  if (error && !error.errors) throw error;
  return error?.errors.map(({ detail }) => detail) ?? [];
}

function entityWith(options) {
  @Table()
  class Row {
    @Column({ options }) p;
  }
  return Row;
}

describe('the four validators', () => {
  it('reject with an error that serialises to a list', async () => {
    const error = await new InsertModelValidator().validate({ id: 1 }, Phone).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(Error);
    expect(JSON.parse(JSON.stringify(error))).toEqual({
      code: 'VAL_ERROR_LIST',
      name: 'ValidationErrorList',
      detail: 'Validation errors occurred.',
      errors: [
        { code: 'VALIDATION_ERROR', name: 'ValidationError', detail: '"id" must not be defined.', field: 'id' },
        {
          code: 'VALIDATION_ERROR',
          name: 'ValidationError',
          detail: '"phoneNumber" must be defined.',
          field: 'phoneNumber',
        },
      ],
    });
  });

  it.each([
    [ModelValidator, { other: 1, personId: null }, []],
    [ModelValidator, { phoneNumber: 1, type: null }, ['"phoneNumber" must be a string.', '"type" must not be null.']],
    [ModelValidator, null, ['The value must be an object.']],
    [ModelValidator, [], ['The value must be an object.']],
    [InsertModelValidator, { phoneNumber: '1' }, []],
    [InsertModelValidator, { phoneNumber: 1, size: 1 }, ['"size" must not be defined.']],
    [InsertModelValidator, { phoneNumber: null }, ['"phoneNumber" must not be null.']],
    [UpdateModelValidator, { id: 1 }, []],
    [UpdateModelValidator, { phoneNumber: 1 }, ['"id" must be defined.']],
    [UpdateModelValidator, { id: null }, ['"id" must not be null.']],
    [UpdateModelValidator, { id: 1, type: 'fax' }, ['"type" must be one of "home", "work".']],
    [DeleteModelValidator, { id: 1, phoneNumber: null }, []],
    [DeleteModelValidator, {}, ['"id" must be defined.']],
    [DeleteModelValidator, { id: 'x' }, ['"id" must be a valid integer.']],
  ])('%p on %j', async (Validator, object, expected) => {
    expect(await faults(Validator, object)).toEqual(expected);
  });

  it('know a generated UUID on every engine', async () => {
    @Table()
    class Token {
      @PrimaryGeneratedColumn({ type: 'UUID' }) id;
    }
    for (const dialect of ['postgres', 'mysql', 'mariadb']) {
      expect(await faults(InsertModelValidator, { id: 'x' }, Token, { dialect })).toEqual([
        '"id" must not be defined.',
      ]);
      expect(await faults(DeleteModelValidator, { id: 'x' }, Token, { dialect })).toEqual([
        '"id" must be a valid UUID.',
      ]);
    }
  });

  it('refuse a class that is no entity, an unknown dialect, and a key that does not exist', async () => {
    await expect(faults(ModelValidator, {}, class Plain {})).rejects.toThrow(/Plain/);
    await expect(faults(ModelValidator, {}, Phone, { dialect: 'oracle' })).rejects.toThrow(/oracle/);
    await expect(faults(DeleteModelValidator, {}, entityWith({ dataType: 'TEXT' }))).rejects.toThrow(/no primary key/);
  });
});

describe('a value', () => {
  it.each([
    [{ dataType: 'VARCHAR', length: 2 }, ['😀😀', ''], 'abc', 'must have a length that does not exceed 2'],
    [{ dataType: 'TEXT' }, ['x'.repeat(70_000)], 'a\0', 'must not contain the character U+0000'],
    [{ dataType: 'SMALLINT' }, [-32768, '32767'], 32768, 'must be between -32768 and 32767'],
    [{ dataType: 'TINYINT' }, [127], 128, 'must be between -128 and 127'],
    [{ dataType: 'INTEGER' }, [0, 1n], 1.5, 'must be a valid integer'],
    [{ dataType: 'INTEGER', isUnsigned: true }, [4294967295], -1, 'must be between 0 and 4294967295'],
    [
      { dataType: 'BIGINT' },
      [2n ** 63n - 1n],
      2 ** 53,
      'must be a bigint or a string, as a number of this size is not exact',
    ],
    [
      { dataType: 'NUMERIC', precision: 4, scale: 2 },
      [99.994, '-1e1'],
      99.995,
      'must have at most 2 digits before the decimal point',
    ],
    [{ dataType: 'DOUBLE PRECISION' }, [1e300], NaN, 'must be a valid number'],
    [{ dataType: 'BOOLEAN' }, [false], 'true', 'must be a valid boolean'],
    [
      { dataType: 'TIMESTAMP' },
      [new Date(), '2027-01-04T09:30:00.000Z', '2024-02-29'],
      '2027-02-29',
      'must be a valid date',
    ],
    [{ dataType: 'TIME' }, ['09:30', '23:59:59.5'], '24:30', 'must be a valid time'],
    [{ dataType: 'JSON' }, [{ a: [1] }, 'text'], { a: 1n }, 'must be valid JSON'],
    [{ dataType: 'INTEGER', array: true }, [[], [1, null]], [1, 'x'], 'must be a valid integer at index 1'],
  ])('must fit %j', async (options, good, bad, fault) => {
    const entity = entityWith(options);
    for (const p of good) expect(await faults(ModelValidator, { p }, entity)).toEqual([]);
    expect(await faults(ModelValidator, { p: bad }, entity)).toEqual([`"p" ${fault}.`]);
  });

  it('meets the limits of the dialect that is named', async () => {
    const object = { p: 'é'.repeat(40_000) };
    expect(await faults(ModelValidator, object, entityWith({ dataType: 'TEXT' }), { dialect: 'mysql' })).toEqual([
      '"p" must not exceed 65535 bytes.',
    ]);
  });
});

describe('@Validate', () => {
  class Present {
    validate = (value) => (value === undefined ? Promise.reject(new Error('absent')) : Promise.resolve());
    getErrorMessage = (property) => `"${property}" is needed.`;
  }

  class Base {
    @Validate((name) => name.length > 1)
    @Validate(async (name) => name.startsWith('A') || 'No A.', (name) => name.endsWith('a') || 'No a.')
    @Column({ options: { dataType: 'TEXT' } })
    name;
  }

  @Table()
  class Account extends Base {
    @Validate(new Present()) password;
  }

  it.each([
    [{ name: 'Ada', password: '' }, []],
    [{ name: null }, ['"password" is needed.']],
    [{ name: 1 }, ['"name" must be a string.', '"password" is needed.']],
    [{ name: 'x', password: '' }, ['"name" is not valid.']],
    [{ name: 'xx', password: '' }, ['No A.']],
    [{ name: 'Ax', password: '' }, ['No a.']],
  ])('runs inherited rules in order on %j', async (object, expected) => {
    expect(await faults(InsertModelValidator, object, Account)).toEqual(expected);
  });

  it("passes on a function's own failure", async () => {
    @Table()
    class Row {
      @Validate(() => Promise.reject(new Error('lookup is down'))) @Column({ options: { dataType: 'TEXT' } }) p;
    }
    await expect(faults(ModelValidator, { p: '' }, Row)).rejects.toThrow('lookup is down');
  });

  it('refuses what is no rule', () => {
    class Uninstantiated {
      validate() {}
    }
    for (const rule of [undefined, /x/, Uninstantiated]) expect(() => Validate(rule)).toThrow('@Validate takes');
  });
});
