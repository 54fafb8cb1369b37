export { ConditionCompiler } from './condition-compiler';
export { ConditionError } from './condition-error';
export { ConditionLexer } from './condition-lexer';
export { ConditionParser } from './condition-parser';
export type { ConditionScope } from './condition-scope';
export type { ConditionToken, ConditionTree } from './token';
export { type Condition, type ConditionParameters, type Where, where } from './where';
