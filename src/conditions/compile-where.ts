import type { DialectName } from '../dialects/dialect';
import { ConditionCompiler } from './condition-compiler';
import { ConditionLexer } from './condition-lexer';
import { ConditionParser } from './condition-parser';
import type { ConditionScope } from './condition-scope';
import type { Where } from './where';

/** The SQL of what `where` gave to a decorator, without parentheses around it. Throws `ConditionError`. */
export function compileWhere({ condition, params }: Where, dialect: DialectName, scope: ConditionScope): string {
  const tree = new ConditionParser().parse(new ConditionLexer().parse(condition));
  return new ConditionCompiler(dialect).compile(tree, params, scope);
}
