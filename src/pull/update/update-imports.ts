import { SyntaxKind, type ImportSpecifier, type SourceFile } from 'ts-morph';
import { PACKAGE, sorted, type Imports } from '../source/imports';
import { printImport } from '../source/print';

/** Gives the file its edited text, with the imports that the edits need, and without those that they left unused. */
export function updateImports(source: SourceFile, edited: string, imports: Imports): string {
  const usedBefore = usedNames(source);
  source.replaceWithText(edited);
  const used = usedNames(source);
  const specifiers = source.getImportDeclarations().flatMap((declaration) => declaration.getNamedImports());
  const present = new Set(specifiers.map(localName));
  const has = (name: string): boolean => present.has(name) || !used.has(name);
  const isUnused = (each: ImportSpecifier): boolean => usedBefore.has(localName(each)) && !used.has(localName(each));

  const declarations = source.getImportDeclarations();
  const own = declarations.find(
    (each) => each.getModuleSpecifierValue() === PACKAGE && !each.isTypeOnly() && each.getNamedImports().length > 0,
  );
  const lines = [...(own ? [] : imports.valueLines(has)), ...imports.typeLines(has)];
  const end = declarations.at(-1)?.getTrailingTriviaEnd() ?? 0;
  const lineEnd = end > 0 && edited[end - 1] === '\n' ? end - 1 : end;
  const added = end === 0 ? lines.map((line) => `${line}\n`) : lines.map((line) => `\n${line}`);
  let text = edited.slice(0, lineEnd) + added.join('') + edited.slice(lineEnd);

  for (const declaration of declarations.toReversed()) {
    const kept = declaration.getNamedImports().filter((each) => !isUnused(each));
    const wanted = declaration === own ? [...imports.values].filter((name) => !has(name)) : [];
    const isCommented = /\/[/*]/.test(declaration.getImportClause()?.getText() ?? '');
    if (wanted.length === 0 && (kept.length === declaration.getNamedImports().length || isCommented)) continue;
    if (declaration.getDefaultImport()) continue;
    const [before, after] = [text.slice(0, declaration.getStart()), text.slice(declaration.getEnd())];
    const names = sorted([...kept.map((each) => each.getText()), ...wanted]);
    const keyword = declaration.isTypeOnly() ? 'import type' : 'import';
    const statement = isCommented
      ? `${printImport(keyword, wanted, PACKAGE)}\n${declaration.getText()}`
      : printImport(keyword, names, declaration.getModuleSpecifierValue());
    text = names.length > 0 ? before + statement + after : before + after.replace(/^[ \t]*\n/, '');
  }
  return text.replace(/^\n+/, '');
}

function localName(specifier: ImportSpecifier): string {
  return (specifier.getAliasNode() ?? specifier.getNameNode()).getText();
}

function usedNames(source: SourceFile): Set<string> {
  const statements = source.getStatements().filter((each) => !each.isKind(SyntaxKind.ImportDeclaration));
  const identifiers = statements.flatMap((statement) => statement.getDescendantsOfKind(SyntaxKind.Identifier));
  const isKey = (each: (typeof identifiers)[number]): boolean =>
    each.getParentIfKind(SyntaxKind.PropertyAssignment)?.getNameNode() === each;
  return new Set(identifiers.filter((each) => !isKey(each)).map((each) => each.getText()));
}
