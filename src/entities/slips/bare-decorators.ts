import type { ESTree } from 'rolldown/utils';
import type { Compiler } from '../../loader/compile/compiler';
import { calledName, lineAt, nodesIn, rootName } from '../../loader/compile/syntax-tree';
import type { Problem } from '../../support/errors';
import { isVocabulary } from '../adapters/vocabularies';
import { isSilenced } from './silence';

/** Spares most files a parse. */
const MAY_BE_BARE = /(?<![\w'"`])@(?:[\w$]+\.)?[A-Z][\w$]*(?![\w$]|\s*[(<])/;

/** `@Column name` calls a function that only makes the decorator, so the property is left out without a word. */
export function bareDecorators(sources: ReadonlyMap<string, string>, compiler: Compiler): Problem[] {
  return [...sources].flatMap(([file, source]) => {
    if (!MAY_BE_BARE.test(source) || file.endsWith('.json')) return [];
    const program = compiler.parse(file, source);
    const imports = program.body.flatMap((node) =>
      node.type === 'ImportDeclaration' && isVocabulary(node.source.value) ? node.specifiers : [],
    );
    const factories = new Set<string | undefined>(imports.map(({ local }) => local.name));
    const isBare = ({ expression }: ESTree.Decorator): boolean =>
      expression.type !== 'CallExpression' && factories.has(rootName(expression));
    return nodesIn(program).flatMap((node) => {
      const decorators = 'decorators' in node ? (node.decorators ?? []) : [];
      return decorators.filter(isBare).flatMap((decorator): Problem[] => {
        if (isSilenced(source, 'key' in node ? node : decorator)) return [];
        const name = 'key' in node ? calledName(node.key) : 'id' in node && node.id && calledName(node.id);
        const written = source.slice(decorator.start, decorator.end);
        const message = `${written}${name ? ` on ${name}` : ''} has no parentheses, so it does nothing. Write ${written}().`;
        return [{ message, location: { file, line: lineAt(source, decorator.start) } }];
      });
    });
  });
}
