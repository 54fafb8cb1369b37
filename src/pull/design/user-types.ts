import type { ColumnType } from '../../ingot/column';
import { deriveName } from '../../ingot/names';
import { parentOf, type Composite, type Domain } from '../../ingot/user-types';
import { sqlTemplate } from '../source/literals';
import { call, type Call, type Value } from '../source/syntax';
import { defaultValueOf } from './defaults';
import type { Design } from './design';

export function domainCall(domain: Domain, design: Design): Call {
  const { name, schema, collation, required, checks = [], comment } = domain;
  const [only, more] = checks;
  const isUsual = !more && only?.name === deriveName([name, 'check'], design.capabilities.maxNameLength);
  const withoutDefault = parentOf(domain, design.domains)?.default && sqlTemplate('NULL');
  return call('defineDomain', {
    name,
    schema,
    type: typeValue(domain.type, design),
    collation,
    nullable: required && false,
    defaultValue: domain.default ? defaultValueOf({ ...domain, nullable: true }, design) : withoutDefault,
    check: isUsual
      ? only.expression
      : only && Object.fromEntries(checks.map((check) => [check.name, check.expression])),
    comment,
  });
}

export function compositeCall({ name, schema, fields, comment }: Composite, design: Design): Call {
  const values = fields.map((field) => ({
    name: field.name,
    type: typeValue(field.type, design),
    collation: field.collation,
  }));
  return call('defineComposite', { name, schema, fields: values, comment });
}

function typeValue(type: ColumnType, { types }: Design): Value {
  const text = types.format(type);
  return types.resolve({ name: text, verbatim: true }).foreign ? sqlTemplate(text) : text;
}
