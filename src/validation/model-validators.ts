import type { DialectName } from '../dialects/registry';
import type { EntityClass } from '../entities/annotations';
import { checkValue } from './check-value';
import { type Field, fieldsOf, keyFieldsOf } from './fields';
import { applyRules } from './rules';
import { ValidationError, ValidationErrorList } from './validation-error';

export interface ValidatorOptions {
  /** Whose limits apply. Default: PostgreSQL's, or MySQL's for an entity that only MySQL can hold. */
  readonly dialect?: DialectName;
}

type Check = (value: unknown, field: Field) => string | undefined | Promise<string | undefined>;

/** Checks the properties that an object has against an entity's columns and `@Validate` rules, with no database. */
export class ModelValidator {
  constructor(protected readonly options: ValidatorOptions = {}) {}

  /** Rejects with a `ValidationErrorList`. */
  async validate(object: unknown, entity: EntityClass): Promise<void> {
    await assertAll(object, fieldsOf(entity, this.options.dialect), checkFully);
  }
}

/** First checks that generated columns are absent, and required ones without a default present. */
export class InsertModelValidator extends ModelValidator {
  override async validate(object: unknown, entity: EntityClass): Promise<void> {
    await assertAll(object, fieldsOf(entity, this.options.dialect), checkInsertable);
    await super.validate(object, entity);
  }
}

/** First checks that the primary key is present. */
export class UpdateModelValidator extends ModelValidator {
  override async validate(object: unknown, entity: EntityClass): Promise<void> {
    await assertAll(object, keyFieldsOf(entity, this.options.dialect), checkPresent);
    await super.validate(object, entity);
  }
}

/** Checks only that the primary key is present and of its type. */
export class DeleteModelValidator extends ModelValidator {
  override async validate(object: unknown, entity: EntityClass): Promise<void> {
    await assertAll(object, keyFieldsOf(entity, this.options.dialect), checkKey);
  }
}

async function assertAll(object: unknown, fields: readonly Field[], check: Check): Promise<void> {
  if (typeof object !== 'object' || object === null || Array.isArray(object)) {
    throw new ValidationErrorList([new ValidationError('The value must be an object.', '')]);
  }
  const errors: ValidationError[] = [];
  for (const field of fields) {
    const detail = await check(valueOf(object, field.property), field);
    if (detail !== undefined) errors.push(new ValidationError(detail, field.property));
  }
  if (errors.length > 0) throw new ValidationErrorList(errors);
}

// A getter of the object's class counts, but not what every object inherits, such as `constructor`.
function valueOf(object: object, property: string): unknown {
  return property in Object.prototype && !Object.hasOwn(object, property) ? undefined : Reflect.get(object, property);
}

function checkInsertable(value: unknown, field: Field): string | undefined {
  if (field.generated) return value === undefined ? undefined : sentence(field, 'must not be defined');
  return value === undefined && !field.nullable && !field.hasDefault ? sentence(field, 'must be defined') : undefined;
}

function checkPresent(value: unknown, field: Field): string | undefined {
  if (value === undefined) return sentence(field, 'must be defined');
  return value === null ? sentence(field, 'must not be null') : undefined;
}

function checkType(value: unknown, field: Field): string | undefined {
  if (value === undefined || (value === null && field.nullable)) return undefined;
  const fault = value === null ? 'must not be null' : checkValue(value, field.range);
  return fault && sentence(field, fault);
}

function checkKey(value: unknown, field: Field): string | undefined {
  return checkPresent(value, field) ?? checkType(value, field);
}

async function checkFully(value: unknown, field: Field): Promise<string | undefined> {
  return checkType(value, field) ?? applyRules(field.rules, value, field.property);
}

function sentence({ property }: Field, fault: string): string {
  return `"${property}" ${fault}.`;
}
