import { routineSecurable, securable } from '../../ingot/grants';
import type { Routine, View } from '../../ingot/ingot';
import type { TopLevelObject } from '../../ingot/objects';
import { call, oneOrMore, type Call } from '../source/syntax';
import { grantList, schemaGrantCall } from './access';
import { sequenceSettings } from './columns';
import type { Design } from './design';
import { compositeCall, domainCall } from './user-types';

/** An object that has no class. */
export type DefinedObject = Exclude<TopLevelObject, { readonly kind: 'table' | 'view' | 'role' }>;

export function definitionCall({ kind, definition }: DefinedObject, design: Design): Call {
  const { name } = definition;
  switch (kind) {
    case 'extension':
      return { name: 'defineExtension', args: definition.schema ? [name, { schema: definition.schema }] : [name] };
    case 'enum':
      return call('defineEnum', { name, schema: definition.schema, values: [...definition.values] });
    case 'domain':
      return domainCall(definition, design);
    case 'composite':
      return compositeCall(definition, design);
    case 'sequence': {
      const { schema, type } = definition;
      const grants = grantList(securable('sequence', definition), design);
      return call('defineSequence', {
        name,
        schema,
        type: type?.toUpperCase(),
        ...sequenceSettings(definition),
        grants,
      });
    }
    case 'routine':
      return routineCall(definition, design);
    case 'grant':
      return schemaGrantCall(definition);
    case 'sql': {
      const { up, down, dependsOn } = definition;
      return call('defineSql', { name, up: oneOrMore(up), down: oneOrMore(down), dependsOn: dependsOn?.slice() });
    }
  }
}

export function viewDecorator({ name, schema, materialized, security, checkOption, algorithm, sql }: View): Call {
  return call('View', { name, schema, materialized, security, checkOption, algorithm, sql });
}

function routineCall({ name, schema, parameters, returns, language, attributes, body }: Routine, design: Design): Call {
  return call(returns === undefined ? 'defineProcedure' : 'defineFunction', {
    name,
    schema,
    parameters: parameters || undefined,
    returns,
    language: language === design.conventions.languageOf(body) ? undefined : language,
    attributes,
    grants: grantList(routineSecurable({ name, schema, parameters, returns }), design),
    body,
  });
}
