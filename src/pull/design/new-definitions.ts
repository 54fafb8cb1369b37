import { TOP_LEVEL_KINDS, kindsIn } from '../../ingot/kinds';
import { nameKey } from '../../ingot/names';
import type { SchemaObject } from '../../ingot/objects';
import { entryOf, groupBy } from '../../support/collections';
import { camelCase, pascalCase } from '../naming/cases';
import type { DefinitionSource } from '../source/syntax';
import { splitGrant } from './access';
import { definitionCall, type DefinedObject } from './definitions';
import type { Design } from './design';

/** By file. */
export type NewDefinitions = ReadonlyMap<string, readonly DefinitionSource[]>;

export const DEFINED_KINDS = kindsIn(TOP_LEVEL_KINDS).filter(
  (kind) => kind !== 'table' && kind !== 'view' && kind !== 'role',
);

/**
 * It gives the new enums their types, so it comes before any column is designed. `fileOfKind` is where the project
 * keeps definitions of a kind, if it has any.
 */
export function designDefinitions(
  added: readonly SchemaObject[],
  design: Design,
  fileOfKind?: (kind: DefinedObject['kind']) => string | undefined,
): NewDefinitions {
  const { names, inlineEnums, enumTypes } = design;
  const isInline = ({ kind, definition }: SchemaObject): boolean =>
    kind === 'enum' && inlineEnums.has(nameKey(definition));
  // Other grants stand with their objects.
  const declared = added.flatMap((object): SchemaObject[] => {
    if (object.kind !== 'grant') return [object];
    const parts = object.definition.on.kind === 'schema' ? splitGrant(object.definition) : [];
    return parts.map((definition) => ({ kind: 'grant', definition }));
  });
  const defined = declared.filter(
    (each): each is DefinedObject => DEFINED_KINDS.some((kind) => kind === each.kind) && !isInline(each),
  );
  const files = new Map<string, DefinitionSource[]>();
  for (const [kind, objects] of groupBy(defined, (each) => each.kind)) {
    const words = TOP_LEVEL_KINDS[kind].label.toLowerCase().split(' ');
    const file = fileOfKind?.(kind) ?? names.newFile(`${words.join('-')}s`);
    const noun = kind === 'sql' ? 'Sql' : pascalCase(words.join('_'));
    for (const object of objects) {
      const [usual, capitalised] = [camelCase(object.definition.name), pascalCase(object.definition.name)];
      const typeName = kind === 'enum' ? names.newExport(capitalised, capitalised + noun) : undefined;
      if (typeName) enumTypes.set(nameKey(object.definition), { name: typeName, file });
      const name = names.newExport(usual, `${usual || 'unnamed'}${noun}`);
      entryOf(files, file, () => []).push({ name, call: definitionCall(object, design), typeName });
    }
  }
  return files;
}
