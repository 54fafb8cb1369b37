import { Imports } from './imports';
import { printClass, printDefinition } from './print';
import type { ClassSource, DefinitionSource } from './syntax';

/** The text of each file. `extension` is how a relative import ends. */
export function newFiles(
  classes: ReadonlyMap<string, ClassSource>,
  definitions: ReadonlyMap<string, readonly DefinitionSource[]>,
  extension: string,
): Map<string, string> {
  const files = new Map<string, string>();
  for (const [file, source] of classes) {
    const imports = new Imports(file, extension);
    for (const decorator of source.decorators) imports.addCall(decorator);
    for (const property of source.properties) imports.addProperty(property);
    files.set(file, fileOf([printClass(source)], imports));
  }
  for (const [file, sources] of definitions) {
    const imports = new Imports(file, extension);
    for (const { call } of sources) imports.addCall(call);
    files.set(file, fileOf(sources.map(printDefinition), imports));
  }
  return files;
}

function fileOf(statements: readonly string[], imports: Imports): string {
  return `${[[...imports.valueLines(), ...imports.typeLines()].join('\n'), ...statements].join('\n\n')}\n`;
}
