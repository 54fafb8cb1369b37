import { routineSecurable, schemaSecurable, securable } from '../../../ingot/grants';
import type { Routine } from '../../../ingot/ingot';
import type { SchemaGrantDefinition } from '../../decorators/access-options';
import type * as Api from '../../decorators/definitions';
import { isSql } from '../../decorators/sql';
import type { Drafted, Origin, SchemaDraft } from '../../draft';
import type { Report } from '../../report';
import {
  NAME,
  NAMES,
  SQL,
  TEXT,
  either,
  expecting,
  listOf,
  readOptions,
  required,
  type Shape,
  type ShapeOf,
} from '../options';
import { draftGrants, grantDraft, GRANTS, SCHEMA_GRANT } from './access';
import { SEQUENCE, VALUES } from './shapes';
import { COMPOSITE, DOMAIN, draftComposite, draftDomain } from './user-types';
import { sequenceOptionsOf, textOf, valuesOf } from './values';

const NAMED = { name: required(NAME), schema: NAME };
const STATEMENTS = required(either(SQL, listOf(SQL, 'a list of statements')));
const ENUM: ShapeOf<Api.EnumDefinition> = { ...NAMED, values: required(VALUES) };
const OWN_SEQUENCE: ShapeOf<Api.SequenceDefinition> = { ...NAMED, ...SEQUENCE, type: NAME, grants: GRANTS };
const PROCEDURE: ShapeOf<Api.ProcedureDefinition> = {
  ...NAMED,
  parameters: TEXT,
  language: NAME,
  attributes: TEXT,
  grants: GRANTS,
  body: required(expecting('SQL', (value) => TEXT.accepts(value) || isSql(value))),
};
const FUNCTION: ShapeOf<Api.FunctionDefinition> = { ...PROCEDURE, returns: required(NAME) };
const SQL_OBJECT: ShapeOf<Api.SqlDefinition> = {
  name: required(NAME),
  up: STATEMENTS,
  down: STATEMENTS,
  dependsOn: NAMES,
};

/** Reads what the `define` functions made. */
export function draftDefinitions(definitions: readonly Api.Definition[], report: Report): SchemaDraft {
  function read<Settings>(definer: string, shape: Shape): Drafted<Settings>[] {
    return definitions.flatMap((owner) => {
      const origin: Origin = { owner, decorator: definer };
      const settings =
        owner.definer === definer ? readOptions<Settings>(owner.settings, shape, origin, report) : undefined;
      return settings ? [{ ...settings, origin }] : [];
    });
  }
  const sequences = read<Api.SequenceDefinition>('defineSequence', OWN_SEQUENCE);
  const routines = [
    ...read<Api.FunctionDefinition>('defineFunction', FUNCTION),
    ...read<Api.ProcedureDefinition>('defineProcedure', PROCEDURE),
  ];
  return {
    extensions: read<{ name: string; schema?: string }>('defineExtension', NAMED),
    enums: read<Api.EnumDefinition>('defineEnum', ENUM).map((each) => ({ ...each, values: valuesOf(each.values) })),
    domains: read<Api.DomainDefinition>('defineDomain', { ...NAMED, ...DOMAIN }).map(draftDomain),
    composites: read<Api.CompositeDefinition>('defineComposite', { ...NAMED, ...COMPOSITE }).map((each) =>
      draftComposite(each, report),
    ),
    sequences: sequences.map((each) => {
      const { origin, schema, name, type } = each;
      return { origin, schema, name, type, ...sequenceOptionsOf(each) };
    }),
    routines: routines.map(routineOf),
    grants: [
      ...read<SchemaGrantDefinition>('defineGrant', SCHEMA_GRANT).map((each) =>
        grantDraft(each, schemaSecurable(each.schema), each.origin),
      ),
      ...sequences.flatMap((each) => draftGrants(each.grants ?? [], securable('sequence', each), each.origin, report)),
      ...routines.flatMap((each) =>
        draftGrants(each.grants ?? [], routineSecurable(routineOf(each)), each.origin, report),
      ),
    ],
    sqlObjects: read<Api.SqlDefinition>('defineSql', SQL_OBJECT).map(({ origin, name, up, down, dependsOn }) => ({
      origin,
      name,
      up: [up].flat().map((each) => textOf(each).trim()),
      down: [down].flat().map((each) => textOf(each).trim()),
      dependsOn: dependsOn?.length ? dependsOn : undefined,
    })),
  };
}

function routineOf(definition: Drafted<Api.ProcedureDefinition>): Drafted<Routine> {
  const { parameters = '', attributes, body, grants: _, ...routine } = definition;
  return { ...routine, parameters, attributes: attributes?.trim() || undefined, body: textOf(body) };
}
