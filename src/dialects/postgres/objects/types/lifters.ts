import type { QualifiedName } from '../../../../ingot/ingot';
import type { Lifter, LiftScope } from '../../../../ingot/lift';
import { nameKey } from '../../../../ingot/names';
import type { ObjectOf } from '../../../../ingot/objects';
import { parentOf, sortedChecks, type Domain, type Field, type Typed } from '../../../../ingot/user-types';
import { Cursor } from '../../../../sql/cursor';
import { unwrap } from '../../../../sql/expressions';
import { bare, isName, textOf, type SqlToken } from '../../../../sql/tokens';
import { UsageError } from '../../../../support/errors';
import { POSTGRES } from '../../capabilities';
import { domainDefault, USUAL_NOT_NULL } from './catalog';
import { toTyped } from './typed';

const DOMAIN_CLAUSES = ['collate', 'default', 'constraint', 'not null', 'null', 'check'];

const createDomain: Lifter = ({ verb, kind, name, rest }, scope) => {
  const named = verb === 'create' && kind === 'domain' ? qualified(name) : undefined;
  if (!named || typeNamed(named, scope)) return undefined;
  const cursor = new Cursor(rest);
  cursor.take('as');
  const type = textOf(cursor.until(...DOMAIN_CLAUSES), scope.sql);
  const typed = typedOf(type, cursor);
  let domain: Domain | undefined = typed && { ...named, ...typed };
  while (domain && !cursor.isDone) domain = withClause(domain, type, cursor, scope.sql);
  if (!domain) return undefined;
  // It starts with the default of the domain beneath it, which therefore has to be read first.
  const [parent, awaited] = [scope.own, scope.other].map((objects) => parentOf(domain, domainsIn(objects)));
  if (awaited && !parent) return undefined;
  return [{ kind: 'domain', definition: { ...domain, default: domain.default ?? parent?.default } }];
};

const addToDomain: Lifter = ({ verb, kind, name, rest }, scope) => {
  const object = verb === 'alter' && kind === 'domain' ? typeNamed(qualified(name), scope) : undefined;
  const cursor = new Cursor(rest);
  if (object?.kind !== 'domain' || !cursor.take('add')) return undefined;
  const definition = withConstraint(object.definition, cursor, scope.sql);
  return definition && cursor.isDone ? [{ kind: 'domain', definition }] : undefined;
};

const createComposite: Lifter = ({ verb, kind, name, rest }, scope) => {
  const named = verb === 'create' && kind === 'type' ? qualified(name) : undefined;
  const cursor = new Cursor(rest);
  if (!named || typeNamed(named, scope) || !cursor.sees('as (')) return undefined;
  cursor.next();
  const list = new Cursor(cursor.skip().slice(1, -1)).split(',');
  const fields = list.flatMap((tokens) => fieldOf(new Cursor(tokens), scope.sql) ?? []);
  return cursor.isDone && fields.length === list.length
    ? [{ kind: 'composite', definition: { ...named, fields } }]
    : undefined;
};

const commentOnType: Lifter = ({ verb, rest }, scope) => {
  const cursor = new Cursor(rest);
  if (verb !== 'comment' || !cursor.take('on type', 'on domain')) return undefined;
  const object = typeNamed(qualified(cursor.name()), scope);
  const comment = cursor.take('is') && stringOf(cursor.rest, scope.sql);
  if (!object || !comment || object.definition.comment !== undefined) return undefined;
  return [{ ...object, definition: { ...object.definition, comment } } as typeof object];
};

/** A schema comes and goes with its modelled objects, so it needs no statement once it has one. */
const createSchema: Lifter = ({ verb, kind, name, rest, modifiers }, { own }) => {
  const schema =
    verb === 'create' && kind === 'schema' && rest.length + modifiers.length === 0 && qualified(name)?.name;
  const inside =
    schema && [...own.values()].find(({ definition }) => 'schema' in definition && definition.schema === schema);
  return inside ? [inside] : undefined;
};

export const TYPE_LIFTERS: readonly Lifter[] = [
  createDomain,
  addToDomain,
  createComposite,
  commentOnType,
  createSchema,
];

function withClause(domain: Domain, type: string, cursor: Cursor, sql: string): Domain | undefined {
  if (cursor.take('null')) return domain;
  if (!cursor.take('default')) return withConstraint(domain, cursor, sql);
  const tokens = [...cursor.skip(), ...cursor.until(...DOMAIN_CLAUSES)];
  if (domain.default || (tokens.length === 1 && bare(tokens[0]) === 'null')) return undefined;
  const value = stringOf(tokens, sql);
  return {
    ...domain,
    default: value === undefined ? domainDefault(textOf(tokens, sql), type) : { kind: 'literal', value },
  };
}

function withConstraint(domain: Domain, cursor: Cursor, sql: string): Domain | undefined {
  const given = cursor.take('constraint') && cursor.next()?.value;
  if (cursor.take('not null'))
    return given === undefined || new RegExp(USUAL_NOT_NULL).test(given) ? { ...domain, required: true } : undefined;
  if (!cursor.sees('check (')) return undefined;
  cursor.next();
  const { checks = [] } = domain;
  const isTaken = (name: string): boolean => checks.some((check) => check.name === name);
  let name = given ?? `${domain.name}_check`;
  for (let n = 1; given === undefined && isTaken(name); n++) name = `${domain.name}_check${n}`;
  if (isTaken(name) || Buffer.byteLength(name) > POSTGRES.maxNameLength) return undefined;
  const expression = unwrap(textOf(cursor.skip(), sql), 'standard');
  return { ...domain, checks: sortedChecks([...checks, { name, expression }]) };
}

function fieldOf(cursor: Cursor, sql: string): Field | undefined {
  const name = cursor.next();
  const typed = typedOf(textOf(cursor.until('collate'), sql), cursor);
  return name && isName(name) && typed && cursor.isDone ? { name: name.value, ...typed } : undefined;
}

/** The cursor stands after the type. */
function typedOf(type: string, cursor: Cursor): Typed | undefined {
  const [collation, more] = cursor.take('collate') ? cursor.name() : [];
  try {
    return type === '' || more ? undefined : toTyped(type, collation?.value);
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

/** The value of a lone string. Of the escapes of `E''`, the tokens resolve only two. */
function stringOf([token, more]: readonly SqlToken[], sql: string): string | undefined {
  if (token?.kind !== 'string' || more) return undefined;
  const text = textOf([token], sql);
  return /^e/i.test(text) && text.replace(/\\[\\']/g, '').includes('\\') ? undefined : token.value;
}

function qualified(parts: readonly SqlToken[]): QualifiedName | undefined {
  const [name, schema, database] = parts.map(({ value }) => value).reverse();
  return name === undefined || database !== undefined ? undefined : { schema, name };
}

function typeNamed(name: QualifiedName | undefined, { own }: LiftScope): ObjectOf<'domain' | 'composite'> | undefined {
  const object = name && (own.get(`domain:${nameKey(name)}`) ?? own.get(`composite:${nameKey(name)}`));
  return object?.kind === 'domain' || object?.kind === 'composite' ? object : undefined;
}

function domainsIn(objects: LiftScope['own']): Domain[] {
  return [...objects.values()].flatMap((object) => (object.kind === 'domain' ? object.definition : []));
}
