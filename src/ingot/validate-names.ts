import type { Capabilities } from './capabilities';
import { kindOf } from './kinds';
import { nameKey } from './names';
import { describeObject, type SchemaObject } from './objects';

/** Takes a fault that completes a sentence about the object. */
export type Refuse = (object: SchemaObject, fault: string) => void;

/** Finds the names that the engine would cut, and those that two objects claim. */
export function nameFaults(objects: readonly SchemaObject[], capabilities: Capabilities, refuse: Refuse): void {
  const inSchemas = new Map<string, SchemaObject>();
  let inTable = new Map<string, SchemaObject>();
  let repeated = false;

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
    const { schema } = ('table' in object && object.kind !== 'partition' ? object.table : object.definition) as {
      schema?: string;
    };
    const ignoresCase = capabilities.memberNamesIgnoreCase && 'table' in object;
    const name = ignoresCase ? object.definition.name.toLowerCase() : object.definition.name;
    const [inOwner, ...shared] = namespacesOf(object, capabilities);
    const isFree =
      (inOwner === undefined || claim(inTable, `${inOwner} ${name}`)) &&
      shared.every((space) => claim(inSchemas, `${space} ${nameKey({ schema, name })}`));
    if (!('table' in object)) repeated = !isFree;

    const sequence = object.kind === 'column' ? object.definition.generation : undefined;
    const ownedName = sequence && 'sequence' in sequence ? sequence.sequence.name : undefined;
    if (ownedName !== undefined) claim(inSchemas, `relation ${nameKey({ schema, name: ownedName })}`);
    if (object.kind === 'sql' || object.kind === 'grant') continue;
    const parts =
      object.kind === 'composite' ? object.definition.fields : object.kind === 'domain' && object.definition.checks;
    const inner = (parts || []).map((part) => part.name);
    for (const each of [object.definition.name, ownedName, 'table' in object ? undefined : schema, ...inner]) {
      const fault = each === undefined ? undefined : spellingFault(each, capabilities);
      if (fault) refuse(object, fault);
    }
  }
}

/** Where an object's name must be unique: in its table, if at all, and then in its schema. */
function namespacesOf(object: SchemaObject, capabilities: Capabilities): [string | undefined, ...string[]] {
  if ('table' in object) {
    const { inTable, inSchema } = kindOf(object).namespaces(capabilities);
    return inSchema ? [inTable, inSchema] : [inTable];
  }
  const { namespaces, overload } = kindOf(object);
  if (namespaces.length === 0) return [undefined, object.kind];
  const suffix = overload ? ` ${overload(object.definition, capabilities)}` : '';
  return [undefined, ...namespaces.map((namespace) => namespace + suffix)];
}

function spellingFault(name: string, capabilities: Capabilities): string | undefined {
  const { maxNameLength: limit, nameLengthUnit: unit, namesMayEndInSpace } = capabilities;
  if (name === '') return 'has an empty name.';
  if (name.includes('\0')) return 'has a NUL character in its name.';
  if (!namesMayEndInSpace && name.endsWith(' ')) return 'has a name that ends in a space.';
  if (name.length * 3 <= limit) return undefined;
  const length = unit === 'characters' ? name.length : Buffer.byteLength(name);
  return length > limit ? `has a name of ${length} ${unit}, "${name}", and the limit is ${limit}.` : undefined;
}
