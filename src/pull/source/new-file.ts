import type { Imports } from './imports';
import { printClass, printDefinition } from './print';
import type { ClassSource, DefinitionSource } from './syntax';

export function classFile(source: ClassSource, imports: Imports): string {
  for (const decorator of source.decorators) imports.addCall(decorator);
  for (const property of source.properties) imports.addProperty(property);
  return fileOf([printClass(source)], imports);
}

export function definitionsFile(sources: readonly DefinitionSource[], imports: Imports): string {
  for (const { call } of sources) imports.addCall(call);
  return fileOf(sources.map(printDefinition), imports);
}

function fileOf(statements: readonly string[], imports: Imports): string {
  return `${[[...imports.valueLines(), ...imports.typeLines()].join('\n'), ...statements].join('\n\n')}\n`;
}
