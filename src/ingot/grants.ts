import { groupBy } from '../support/collections';
import { compact } from '../support/compact';
import type { Grant, Right, Securable } from './access';
import type { Ingot, QualifiedName, Routine } from './ingot';
import { displayName, nameKey, nameOf } from './names';

const ON_TABLES = ['SELECT', 'INSERT', 'UPDATE', 'DELETE', 'TRUNCATE', 'REFERENCES', 'TRIGGER'];

/** What `ALL` stands for. `MAINTAIN` is left out, so that it means the same on every version of the server. */
export const ALL_PRIVILEGES: Readonly<Record<Securable['kind'] | 'column', readonly string[]>> = {
  table: ON_TABLES,
  view: ON_TABLES,
  column: ['SELECT', 'INSERT', 'UPDATE', 'REFERENCES'],
  sequence: ['USAGE', 'SELECT', 'UPDATE'],
  function: ['EXECUTE'],
  procedure: ['EXECUTE'],
  schema: ['USAGE', 'CREATE'],
};

export const PRIVILEGES = ['USAGE', ...ON_TABLES, 'MAINTAIN', 'EXECUTE', 'CREATE'];

export function securable(kind: Securable['kind'], name: QualifiedName): Securable {
  return { kind, ...nameOf(name) };
}

export function routineSecurable(routine: Pick<Routine, 'schema' | 'name' | 'parameters' | 'returns'>): Securable {
  return {
    ...securable(routine.returns === undefined ? 'procedure' : 'function', routine),
    parameters: routine.parameters,
  };
}

export function schemaSecurable(schema: string | undefined): Securable {
  return { kind: 'schema', name: schema ?? '' };
}

export function securableKey(on: Securable): string {
  return `${on.kind} ${nameKey(on)}${on.parameters === undefined ? '' : `(${on.parameters})`}`;
}

/** `table crm.people`, `function add(a integer)`. */
export function describeSecurable(on: Securable): string {
  if (on.name === '') return 'the default schema';
  return `${on.kind} ${displayName(on)}${on.parameters === undefined ? '' : `(${on.parameters})`}`;
}

/** Everything of an ingot that takes grants, but for its schemas. */
export function securablesOf({ tables, views, sequences, routines }: Ingot): Securable[] {
  const owned = tables.flatMap(({ schema, columns }) =>
    columns.flatMap(({ generation }) =>
      generation && 'sequence' in generation ? { schema, name: generation.sequence.name } : [],
    ),
  );
  return [
    ...tables.map((table) => securable('table', table)),
    ...views.map((view) => securable('view', view)),
    ...[...sequences, ...owned].map((sequence) => securable('sequence', sequence)),
    ...routines.map(routineSecurable),
  ];
}

export function grantOf(on: Securable, role: string, given: readonly Right[]): Grant {
  const rights = new Map<string, Right>();
  for (const { privilege, column, grantable } of given) {
    const key = `${column ?? ''}\0${PRIVILEGES.indexOf(privilege).toString(36)}`;
    rights.set(key, compact({ privilege, column, grantable: grantable ?? rights.get(key)?.grantable }));
  }
  const sorted = [...rights].sort(([left], [right]) => (left < right ? -1 : 1));
  return { name: `on ${describeSecurable(on)} to ${role}`, on, role, rights: sorted.map(([, right]) => right) };
}

/** One grant for each object and role. */
export function mergeGrants<Each extends Omit<Grant, 'name'>>(all: readonly Each[]): (Each & Grant)[] {
  const groups = groupBy(all, ({ on, role }) => `${securableKey(on)}\0${role}`);
  return [...groups.values()].flatMap(([first, ...rest]) =>
    first
      ? {
          ...first,
          ...grantOf(
            first.on,
            first.role,
            [first, ...rest].flatMap(({ rights }) => rights),
          ),
        }
      : [],
  );
}

/** Privileges that one clause can name together. */
export interface RightGroup {
  readonly privileges: readonly string[];
  readonly columns?: readonly string[];
  readonly grantable?: true;
}

export function groupRights(rights: readonly Right[]): RightGroup[] {
  const byPrivilege = groupBy(rights, ({ privilege, column, grantable }) => `${privilege} ${!column} ${grantable}`);
  const singles = [...byPrivilege.values()].map((same) => ({
    ...(same[0] as Right),
    columns: same[0]?.column === undefined ? undefined : same.flatMap(({ column }) => column ?? []),
  }));
  const groups = groupBy(singles, ({ columns, grantable }) => JSON.stringify([columns, grantable]));
  return [...groups.values()].map((same) => ({
    privileges: same.map(({ privilege }) => privilege),
    columns: same[0]?.columns,
    grantable: same[0]?.grantable,
  }));
}

/** `SELECT, UPDATE (title)`. */
export function listRights(rights: readonly Right[], quote = (name: string): string => name): string {
  const items = groupRights(rights).flatMap(({ privileges, columns }) =>
    privileges.map((privilege) => (columns ? `${privilege} (${columns.map(quote).join(', ')})` : privilege)),
  );
  return items.join(', ');
}
