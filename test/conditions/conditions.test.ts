import fc from 'fast-check';
import { ConditionCompiler, ConditionError, ConditionLexer, ConditionParser } from '../../src/conditions';

const parse = (condition) => new ConditionParser().parse(new ConditionLexer().parse(condition));
const compile = (condition, params?, scope?, dialect = 'postgres') =>
  new ConditionCompiler(dialect).compile(parse(condition), params, scope);

function errorOf(run) {
  try {
    run();
  } catch (error) {
    if (error instanceof ConditionError) return error;
    throw error;
  }
  return undefined;
}

const nested = (levels) => (levels === 0 ? { $in: { a: [1] } } : { $and: [nested(levels - 1)] });

describe('the lexer and the parser', () => {
  it('give tokens with their positions', () => {
    const tokens = new ConditionLexer().parse('{"$in": {"a\\"b": [-1.5e3, null, ":p"]}}');
    expect(tokens.filter(({ type }) => type !== 'char')).toEqual([
      { type: 'in-comparison-operator', value: '$in', position: 2 },
      { type: 'column', value: 'a"b', position: 10 },
      { type: 'number', value: -1500, position: 19 },
      { type: 'null', value: null, position: 27 },
      { type: 'parameter', value: ':p', position: 33 },
    ]);
  });

  it('give a tree of operators, columns and values', () => {
    const shape = ({ token, children }) => (children.length > 0 ? [token.value, ...children.map(shape)] : token.value);
    const tree = parse({ $or: [{ $is: { a: null } }, { $in: { b: [1, 'c'] } }] });
    expect(shape(tree)).toEqual(['$or', ['$is', 'a', null], ['$in', 'b', 1, 'c']]);
  });

  it.each([
    ['', 1, 'expected "{", but found the end.'],
    [{}, 2, 'expected an operator, but found "}".'],
    [{ $gtee: { a: 1 } }, 2, 'Did you mean "$gte"?'],
    [{ $eq: { a: 1 }, $lt: { a: 2 } }, 15, 'An object has one operator'],
    [{ $eq: { a: 1, b: 2 } }, 14, 'A comparison has one column'],
    [{ $in: { a: [] } }, 14, 'at least one item'],
    [{ $and: [] }, 10, 'at least one item'],
    [{ $is: { a: 1 } }, 13, 'expected null or a parameter, but found 1.'],
    [{ $eq: { ':a': 1 } }, 9, 'expected a column'],
    [{ $eq: { a: true } }, 13, 'found true. Pass it as a parameter.'],
    [{ $eq: { a: new Date(0) } }, 13, 'Date. Pass it as a parameter.'],
    [{ $eq: { a: NaN } }, 13, 'found NaN.'],
    [{ $eq: { a: 1, b: undefined } }, 19, 'found undefined.'],
    ['{"$eq":{"a":9007199254740993}}', 13, 'holds exactly'],
    ['{"$eq":{"a":1}', 15, 'expected "}", but found the end.'],
    ['{"$eq":{"a":1}} 2', 17, 'expected the end'],
    ['{"$eq":{"a', 9, 'a closing quote'],
    ['{$eq:1}', 2, 'a string in double quotes'],
  ])('refuse %p at character %i', (condition, position, message) => {
    const error = errorOf(() => parse(condition));
    expect(error.message).toContain(message);
    expect(error.position).toBe(position);
  });

  it('take 64 levels and 100,000 characters, and no more', () => {
    const sized = (length) => ({ $eq: { a: 'x'.repeat(length - '{"$eq":{"a":""}}'.length) } });
    for (const form of [(condition) => condition, JSON.stringify]) {
      expect(compile(form(nested(64)))).toBe('"a" IN (1)');
      expect(errorOf(() => parse(form(nested(65)))).expected).toBe('at most 64 levels of nesting');
      expect(parse(form(sized(100_000))).token.value).toBe('$eq');
      expect(errorOf(() => parse(form(sized(100_001)))).expected).toBe('at most 100000 characters');
    }
  });

  it('refuse a cycle, and an object that would expand without end', () => {
    const cycle = { $and: [] };
    cycle.$and.push(cycle);
    expect(errorOf(() => parse(cycle)).expected).toMatch(/levels of nesting/);
    let doubling = { $eq: { a: 1 } };
    for (let level = 0; level < 60; level++) doubling = { $or: [doubling, doubling] };
    expect(errorOf(() => parse(doubling)).expected).toMatch(/characters/);
  });
});

describe('the compiler', () => {
  it.each([
    [{ $eq: { a: 1 } }, '"a" = 1'],
    [{ $neq: { a: 'b' } }, '"a" <> "b"'],
    [{ $lt: { a: -1.5 } }, '"a" < -1.5'],
    [{ $lte: { 't.a': ':big' } }, '"t"."a" <= 9007199254740993'],
    [{ $gt: { a: ':day' } }, `"a" > '2027-01-04T09:30:00.000Z'`],
    [{ $gte: { 'a"b': ':yes' } }, '"a""b" >= TRUE'],
    [{ $like: { a: ':text' } }, `"a" LIKE 'it''s%'`],
    [{ $notlike: { a: ':text' } }, `"a" NOT LIKE 'it''s%'`],
    [{ $notLike: { a: ':text' } }, `"a" NOT LIKE 'it''s%'`],
    [{ $in: { a: [1, 'b'] } }, '"a" IN (1, "b")'],
    [{ $is: { a: ':nothing' } }, '"a" IS NULL'],
    [{ $isnt: { a: null } }, '"a" IS NOT NULL'],
    [{ $eq: { a: null } }, '"a" IS NULL'],
    [{ $notIn: { a: [1, ':nothing'] } }, '"a" NOT IN (1) AND "a" IS NOT NULL'],
    [{ $and: [{ $in: { a: [1, null] } }, { $eq: { b: 2 } }] }, '("a" IN (1) OR "a" IS NULL) AND "b" = 2'],
    [
      { $and: [{ $and: [{ $or: [{ $eq: { a: 1 } }, { $eq: { a: 2 } }] }] }, { $eq: { b: 3 } }] },
      '("a" = 1 OR "a" = 2) AND "b" = 3',
    ],
  ])('writes %j', (condition, sql) => {
    const params = { big: 2n ** 53n + 1n, day: new Date('2027-01-04T09:30Z'), yes: true, text: "it's%", nothing: null };
    expect(compile(condition, params)).toBe(sql);
  });

  it("quotes in MySQL's way", () => {
    const params = { path: "a\\'", day: new Date('2027-01-04T09:30Z') };
    expect(compile({ $in: { 'a`b': [':path', ':day'] } }, params, undefined, 'mariadb')).toBe(
      "`a``b` IN ('a\\\\''', '2027-01-04 09:30:00.000')",
    );
  });

  const columns = [{ name: 'unit_price', property: 'unitPrice' }, { name: 'state' }];

  it.each([
    [undefined, { $gt: { unitPrice: 'unit_price' } }, '"unit_price" > "unit_price"'],
    [['UPDATE'], { $gt: { 'NEW.unitPrice': 'old.unit_price' } }, 'NEW."unit_price" > OLD."unit_price"'],
    [['INSERT', 'UPDATE'], { $is: { state: null } }, 'NEW."state" IS NULL'],
    [['DELETE'], { $is: { state: null } }, 'OLD."state" IS NULL'],
  ])('finds columns in the table, with the events %p', (events, condition, sql) => {
    expect(compile(condition, {}, { columns, events })).toBe(sql);
  });

  it.each([
    [undefined, { $eq: { stat: 1 } }, 'Did you mean "state"?'],
    [undefined, { $eq: { state: 'done' } }, 'To compare with text, write a parameter'],
    [undefined, { $eq: { 'NEW.state': 1 } }, "only in a trigger's condition"],
    [['INSERT'], { $eq: { 'OLD.state': 1 } }, 'A trigger on INSERT has only the row NEW.'],
    [['UPDATE'], { $eq: { state: 1 } }, 'expected a column after "NEW." or "OLD."'],
    [undefined, { $eq: { state: ':don' } }, 'a value for the parameter ":don", but found none. Did you mean "done"?'],
    [undefined, { $eq: { state: ':toString' } }, 'but found none.'],
    [undefined, { $eq: { state: ':list' } }, 'or null in ":list"'],
    [undefined, { $is: { state: ':done' } }, 'expected null after $is'],
    [undefined, { $lt: { state: null } }, 'No row can satisfy'],
  ])('with the events %p refuses %j', (events, condition, message) => {
    const params = { done: 'done', list: [1] };
    expect(errorOf(() => compile(condition, params, { columns, events })).message).toContain(message);
  });
});

describe('any input', () => {
  const value = fc.oneof(fc.integer(), fc.constantFrom('a', ':p'));
  const { condition } = fc.letrec((tie) => ({
    condition: fc.oneof(
      { maxDepth: 4 },
      fc.tuple(fc.constantFrom('$eq', '$lt', '$like'), value).map(([operator, v]) => ({ [operator]: { a: v } })),
      fc.array(value, { minLength: 1, maxLength: 3 }).map((values) => ({ $in: { a: values } })),
      fc
        .tuple(fc.constantFrom('$and', '$or'), fc.array(tie('condition'), { minLength: 1, maxLength: 3 }))
        .map(([operator, terms]) => ({ [operator]: terms })),
    ),
  }));
  const piece = fc.constantFrom(...'{ } [ ] : , " \\ null 1 - e "$and" "$in" "$is" "$eq" "a" ":p"'.split(' '), '');
  const damaged = fc.tuple(condition, fc.nat(), fc.nat(4), piece).map(([whole, at, cut, insert]) => {
    const json = JSON.stringify(whole);
    return json.slice(0, at % json.length) + insert + json.slice((at % json.length) + cut);
  });
  const anything = fc.anything({
    key: fc.constantFrom('$and', '$in', '$is', '$eq', 'a', '__proto__'),
    ...{ withBigInt: true, withDate: true, withMap: true, withBoxedValues: true, withSparseArray: true },
    ...{ withNullPrototype: true, withTypedArray: true },
  });

  it('gives SQL, or a ConditionError with a position inside the input', () => {
    const input = fc.oneof(anything, damaged, fc.string({ unit: 'binary' }), fc.string({ unit: piece }));
    const property = fc.property(input, (given) => {
      const error = errorOf(() => compile(given, { p: 'x' }));
      // Whatever passes must be JSON too.
      if (!error && typeof given === 'string') JSON.parse(given);
      return !error || (error.position >= 1 && (typeof given !== 'string' || error.position <= given.length + 1));
    });
    fc.assert(property, { seed: 7, numRuns: 10_000 });
  });

  it('gives the same SQL as an object and as indented JSON', () => {
    const sql = (given) => compile(given, { p: 'x' });
    fc.assert(
      fc.property(condition, (given) => sql(given) === sql(JSON.stringify(given, null, '\t'))),
      { seed: 7, numRuns: 500 },
    );
  });
});
