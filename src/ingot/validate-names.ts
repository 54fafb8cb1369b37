import type { Capabilities } from './capabilities';
import { nameKey } from './names';
import { describeObject, type SchemaObject } from './objects';

/** Takes a fault that completes a sentence about the object. */
export type Refuse = (object: SchemaObject, fault: string) => void;

/** Finds the names that the engine would cut, and those that two objects claim. */
export function nameFaults(objects: readonly SchemaObject[], capabilities: Capabilities, refuse: Refuse): void {
  const inSchemas = new Map<string, SchemaObject>();
  let inTable = new Map<string, SchemaObject>();
  let repeated = false;
  const isMysql = capabilities.quoting === 'mysql';

  for (const object of objects) {
    if (object.kind === 'table') inTable = new Map();
    // The members of a table that is declared twice would all clash too.
    if (repeated && 'table' in object) continue;
    const claim = (names: Map<string, SchemaObject>, key: string): boolean => {
      const rival = names.get(key);
      if (!rival) names.set(key, object);
      else if (describeObject(rival) === describeObject(object)) refuse(object, 'is declared twice.');
      else refuse(object, `needs a name that ${describeObject(rival)} has already.`);
      return !rival;
    };
    const { schema } = ('table' in object ? object.table : object.definition) as { schema?: string };
    // MySQL's member names ignore letter case. Its table names do on some systems only.
    const name = isMysql && 'table' in object ? object.definition.name.toLowerCase() : object.definition.name;
    const [inOwner, ...shared] = namespacesOf(object, capabilities);
    const isFree =
      (inOwner === undefined || claim(inTable, `${inOwner} ${name}`)) &&
      shared.every((space) => claim(inSchemas, `${space} ${nameKey({ schema, name })}`));
    if (!('table' in object)) repeated = !isFree;

    const sequence = object.kind === 'column' ? object.definition.generation : undefined;
    const ownedName = sequence && 'sequence' in sequence ? sequence.sequence.name : undefined;
    if (ownedName !== undefined) claim(inSchemas, `relation ${nameKey({ schema, name: ownedName })}`);
    if (object.kind === 'sql') continue;
    for (const each of [object.definition.name, ownedName, 'table' in object ? undefined : schema]) {
      const fault = each === undefined ? undefined : spellingFault(each, capabilities.maxNameLength, isMysql);
      if (fault) refuse(object, fault);
    }
  }
}

/** Where an object's name must be unique: in its table, if at all, and then in its schema. */
function namespacesOf(object: SchemaObject, { schemaWideIndexNames }: Capabilities): [string | undefined, ...string[]] {
  switch (object.kind) {
    case 'table':
    case 'view':
      return [undefined, 'relation', 'type'];
    case 'sequence':
      return [undefined, 'relation'];
    case 'enum':
      return [undefined, 'type'];
    case 'routine':
      // Only where functions can be overloaded do the parameters count.
      return [undefined, `routine ${schemaWideIndexNames ? object.definition.parameters : !object.definition.returns}`];
    case 'extension':
    case 'sql':
      return [undefined, object.kind];
    case 'column':
      return ['column'];
    case 'primaryKey':
    case 'unique':
      return schemaWideIndexNames ? ['constraint', 'relation'] : ['index'];
    case 'index':
      return schemaWideIndexNames ? [undefined, 'relation'] : ['index'];
    case 'check':
      return [schemaWideIndexNames ? 'constraint' : 'check'];
    case 'foreignKey':
      return schemaWideIndexNames ? ['constraint'] : [undefined, 'foreignKey'];
    case 'trigger':
      return schemaWideIndexNames ? ['trigger'] : [undefined, 'trigger'];
  }
}

function spellingFault(name: string, limit: number, isMysql: boolean): string | undefined {
  if (name === '') return 'has an empty name.';
  if (name.includes('\0')) return 'has a NUL character in its name.';
  if (isMysql && name.endsWith(' ')) return 'has a name that ends in a space.';
  if (name.length * 3 <= limit) return undefined;
  const [length, unit] = isMysql ? [name.length, 'characters'] : [Buffer.byteLength(name), 'bytes'];
  return length > limit ? `has a name of ${length} ${unit}, "${name}", and the limit is ${limit}.` : undefined;
}
