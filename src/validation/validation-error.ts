/** What is wrong with one property. */
export class ValidationError extends Error {
  readonly code = 'VALIDATION_ERROR';
  override readonly name = 'ValidationError';

  constructor(
    /** A sentence for the person who sent the object. */
    readonly detail: string,
    /** The property's name. */
    readonly field: string,
  ) {
    super(detail);
  }

  toJSON(): Pick<ValidationError, 'code' | 'name' | 'detail' | 'field'> {
    return { code: this.code, name: this.name, detail: this.detail, field: this.field };
  }
}

/** A validator rejects with this. As JSON it is ready to be the body of an HTTP response. */
export class ValidationErrorList extends Error {
  readonly code = 'VAL_ERROR_LIST';
  override readonly name = 'ValidationErrorList';
  readonly detail = 'Validation errors occurred.';

  constructor(
    /** One for each property that failed. */
    readonly errors: readonly ValidationError[],
  ) {
    super(['Validation errors occurred.', ...errors.map((error) => error.detail)].join(' '));
  }

  toJSON(): Pick<ValidationErrorList, 'code' | 'name' | 'detail'> & {
    errors: ReturnType<ValidationError['toJSON']>[];
  } {
    return {
      code: this.code,
      name: this.name,
      detail: this.detail,
      errors: this.errors.map((error) => error.toJSON()),
    };
  }
}
