import { createRequire } from 'node:module';
import type { ESTree } from 'rolldown/utils';
import type * as TsMorph from 'ts-morph';
import type { CompileSettings } from './compile-settings';
import { nodesIn } from './syntax-tree';

/** Whether oxc, which gave this code, cannot compile the source as `tsc` would. Few files need their tree read for it. */
export function needsTypeScript(code: string, parseSource: () => ESTree.Program): boolean {
  if (!code.includes('using ') && !code.includes('(function(_')) return false;
  const nodes = nodesIn(parseSource());
  const namespaces = nodes.filter((node) => node.type === 'TSModuleDeclaration').filter(({ declare }) => !declare);
  const names = namespaces.map(({ id }) => firstName(id));
  // In a namespace of several parts, or one that exports a variable, oxc leaves a name unbound.
  return (
    nodes.some((node) => node.type === 'VariableDeclaration' && node.kind.endsWith('using')) ||
    new Set(names).size < names.length ||
    namespaces.some(({ body }) => body?.body.some(exportsVariable))
  );
}

function firstName(id: ESTree.Node): string | undefined {
  return nodesIn(id).find((node) => node.type === 'Identifier')?.name;
}

function exportsVariable(statement: ESTree.Node): boolean {
  const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : null;
  return declaration?.type === 'VariableDeclaration' && declaration.kind !== 'const';
}

/** Compiles with TypeScript itself, which takes most of a second to load. Imports and exports stay as they are. */
export function transpile(file: string, source: string, settings: CompileSettings): { code: string; map?: string } {
  const { ts } = createRequire(import.meta.url)('ts-morph') as typeof TsMorph;
  const { outputText, sourceMapText } = ts.transpileModule(source, {
    fileName: file,
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Preserve,
      jsx: ts.JsxEmit.ReactJSX,
      experimentalDecorators: settings.decorators !== 'standard',
      emitDecoratorMetadata: settings.decorators === 'legacy',
      strictNullChecks: false,
      useDefineForClassFields: settings.definesFields,
      sourceMap: true,
    },
  });
  return { code: outputText, map: sourceMapText };
}
