import type { Dialect } from '../dialects/dialect';
import { compileTree } from './condition-compiler';
import { ConditionLexer } from './condition-lexer';
import { ConditionParser } from './condition-parser';
import type { ConditionScope } from './condition-scope';
import type { Where } from './where';

/** The SQL of what `where` gave to a decorator, without parentheses around it. Throws `ConditionError`. */
export function compileWhere({ condition, params }: Where, dialect: Dialect, scope: ConditionScope): string {
  const tree = new ConditionParser().parse(new ConditionLexer().parse(condition));
  return compileTree(tree, { dialect, params: params ?? {}, scope });
}
