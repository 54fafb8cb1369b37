import type { Capabilities } from './capabilities';
import type { Ingot, QualifiedName } from './ingot';
import { keyOf, type ObjectKey } from './object-keys';
import { describeObject, objectsOf, type SchemaObject } from './objects';
import { nameFaults } from './validate-names';
import { partitionFaults } from './validate-partitions';
import { referenceFaults } from './validate-references';

export interface Violation {
  readonly key: ObjectKey;
  readonly message: string;
}

/**
 * Whatever keeps an ingot from being a schema: a reference to nothing, a key between unlike columns, a name that is
 * taken or too long. A foreign key may refer to a table that is absent if that one `isExternal`.
 */
export function validateIngot(
  ingot: Ingot,
  capabilities: Capabilities,
  isExternal: (table: QualifiedName) => boolean = () => false,
): Violation[] {
  const objects = objectsOf(ingot);
  const violations: Violation[] = [];
  const refuse = (object: SchemaObject, fault: string): void => {
    violations.push({ key: keyOf(object), message: `${describeObject(object)} ${fault}` });
  };
  nameFaults(objects, capabilities, refuse);
  referenceFaults(ingot, objects, { capabilities, isExternal, refuse });
  for (const table of ingot.tables) partitionFaults(table, capabilities, refuse);
  return violations;
}
