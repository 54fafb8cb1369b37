import { PUBLIC, type Grant, type Securable } from '../../ingot/access';
import { ALL_PRIVILEGES, describeSecurable, mergeGrants, schemaSecurable, securable } from '../../ingot/grants';
import type { Ingot } from '../../ingot/ingot';
import { sameName } from '../../ingot/names';
import { keyOf } from '../../ingot/object-keys';
import type { Table } from '../../ingot/table';
import { compact } from '../../support/compact';
import { UsageError } from '../../support/errors';
import { didYouMean } from '../../support/suggest';
import type { GrantDraft, Origin } from '../draft';
import type { Context } from './context';

/** The managed roles, and one grant for each object and role. Notes where each was first declared. */
export function lowerAccess(
  drafts: readonly GrantDraft[],
  tables: readonly Table[],
  roles: readonly string[],
  origins: Map<string, Origin>,
  context: Context,
): Pick<Ingot, 'roles' | 'grants'> {
  const each = drafts.flatMap((draft) => {
    const on = qualified(draft.on, context);
    if (on.kind !== 'schema' && context.isIgnored(on)) return [];
    const table = on.kind === 'table' ? tables.find((one) => sameName(one, on)) : undefined;
    const lowered = context.report.attempt(draft.origin, `a grant on ${describeSecurable(on)}`, () => {
      assertManaged({ ...draft, on }, roles, context);
      return rightsOf({ ...draft, on }, table);
    });
    return lowered ? draft.to.map((role) => ({ ...lowered, role, origin: draft.origin })) : [];
  });
  const grants = mergeGrants(each).map(({ origin, name, on, role, rights }): Grant => {
    const definition = { name, on, role, rights };
    origins.set(keyOf({ kind: 'grant', definition }), origin);
    return definition;
  });
  return { roles: roles.map((name) => ({ name })), grants };
}

function qualified(on: Securable, { qualify }: Context): Securable {
  if (on.kind === 'schema') return schemaSecurable(qualify({ schema: on.name, name: '' }).schema);
  return compact({ kind: on.kind, ...qualify(on), parameters: on.parameters?.trim() });
}

function assertManaged({ on, to }: GrantDraft, roles: readonly string[], { capabilities, conventions }: Context): void {
  if (!capabilities.kinds.includes('grant'))
    throw new UsageError(
      `on ${conventions.label}, accounts belong to the server, so grants are kept but not declared.`,
    );
  const other = to.find((role) => !roles.includes(role));
  if (other !== undefined)
    throw new UsageError(`role "${other}" is not managed. Add it to "roles" in the config.${didYouMean(other, roles)}`);
  if (on.kind === 'schema' && ['', 'public'].includes(on.name) && to.includes(PUBLIC))
    throw new UsageError('PUBLIC keeps the rights that it has there. Grant them to a role.');
}

function rightsOf(draft: GrantDraft, table: Table | undefined): Pick<Grant, 'on' | 'rights'> {
  const { sequenceOf, grantable } = draft;
  const on = sequenceOf === undefined ? draft.on : ownedSequence(sequenceOf, table);
  if (draft.columns && sequenceOf !== undefined) throw new UsageError('it takes `columns` or `sequenceOf`, not both.');
  if (grantable && draft.to.includes(PUBLIC)) throw new UsageError('PUBLIC cannot have the grant option.');
  const kind = draft.columns ? 'column' : on.kind;
  const privileges = draft.privileges.flatMap((each) => (each === 'ALL' ? ALL_PRIVILEGES[kind] : each));
  const allowed = [...ALL_PRIVILEGES[kind], ...(kind === 'table' || kind === 'view' ? ['MAINTAIN'] : [])];
  const wrong = privileges.find((each) => !allowed.includes(each));
  if (wrong) throw new UsageError(`a ${kind} has no privilege ${wrong}. It has ${allowed.join(', ')}.`);
  const columns = draft.columns?.map((name) => (table ? columnOf(name, table).name : name)) ?? [undefined];
  return { on, rights: columns.flatMap((column) => privileges.map((privilege) => ({ privilege, column, grantable }))) };
}

function ownedSequence(column: string, table: Table | undefined): Securable {
  const generation = table && columnOf(column, table).generation;
  if (!generation || !('sequence' in generation)) throw new UsageError(`no sequence numbers column "${column}".`);
  return securable('sequence', { schema: table.schema, name: generation.sequence.name });
}

function columnOf(name: string, { columns }: Table): Table['columns'][number] {
  const column = columns.find((each) => each.name === name) ?? columns.find(({ property }) => property === name);
  if (column) return column;
  throw new UsageError(
    `there is no column "${name}".${didYouMean(
      name,
      columns.map((each) => each.name),
    )}`,
  );
}
