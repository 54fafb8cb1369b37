export {
  DeleteModelValidator,
  InsertModelValidator,
  ModelValidator,
  UpdateModelValidator,
  type ValidatorOptions,
} from './model-validators';
export { type Rule, Validate } from './rules';
export { ValidationError, ValidationErrorList } from './validation-error';
