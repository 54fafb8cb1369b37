import { createRequire } from 'node:module';
import type * as TsMorph from 'ts-morph';
import type { CompileSettings } from './compile-settings';

const USING = /^\s*(?:for (?:await )?\()?(?:await )?using [\w$]+ (?:=|of) /m;
const NAMESPACE = /^\t*\(function\(_[\w$]+\) \{$/m;
/** Where oxc leaves a name unbound: a namespace in several parts, or one that exports a variable. */
const OPEN_NAMESPACE =
  /\bnamespace ([\w$]+)\b[^]*(?:\bnamespace \1\b|^[ \t]+export (?:let|var) )|\bnamespace [^\n]*\bexport (?:let|var) /m;

/** Whether oxc, which gave this code, cannot compile the source as `tsc` would. */
export function needsTypeScript(source: string, code: string): boolean {
  return (
    (code.includes('using ') && USING.test(code)) ||
    (source.includes('namespace ') && NAMESPACE.test(code) && OPEN_NAMESPACE.test(source))
  );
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
