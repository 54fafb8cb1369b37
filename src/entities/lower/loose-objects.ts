import { same } from '../../ingot/equality';
import type { Ingot, QualifiedName, Routine, Sequence } from '../../ingot/ingot';
import { keyOf } from '../../ingot/object-keys';
import type { LooseObject } from '../../ingot/objects';
import { compact } from '../../support/compact';
import type { Drafted, Origin, SchemaDraft } from '../draft';
import type { Context } from './context';
import { withoutSemicolon } from './statement';

/** Lowers the objects that are no table, and notes where each came from. */
export function looseObjects(
  draft: Required<SchemaDraft>,
  origins: Map<string, Origin>,
  context: Context,
): Omit<Ingot, 'tables'> {
  const { rules, types, capabilities, report } = context;

  function lower<Definition extends QualifiedName>(
    kind: LooseObject['kind'],
    drafts: readonly Drafted<Definition>[],
  ): Definition[] {
    const known = new Map<string, Definition>();
    return drafts.flatMap(({ origin, ...fields }) => {
      const definition = compact({ ...fields, schema: undefined, ...context.qualify(fields) }) as unknown as Definition;
      const key = keyOf({ kind, definition } as unknown as LooseObject);
      // Two files may well ask for the same extension, and two triggers for the same function.
      if (context.isIgnored(definition) || (kind !== 'view' && same(known.get(key), definition))) return [];
      known.set(key, definition);
      origins.set(key, origin);
      return [definition];
    });
  }

  function supported<Draft extends Drafted<QualifiedName>>(
    drafts: readonly Draft[],
    has: boolean,
    what: string,
  ): readonly Draft[] {
    if (!has) for (const { origin, name } of drafts) report.error(origin, `"${name}": ${rules.label} has no ${what}.`);
    return has ? drafts : [];
  }

  const sequence = ({ origin, schema, name, ...options }: Drafted<Sequence>): Drafted<Sequence> => {
    const written = options.type;
    const type =
      written && report.attempt(origin, `sequence ${name}`, () => types.resolve({ name: written }).type.name);
    if (type && !/^(?:smallint|integer|int|bigint)$/.test(type))
      report.error(origin, `sequence ${name} needs an integer type, not ${type}.`);
    return { origin, schema, name, ...rules.canonicalSequence({ ...options, type }, 'bigint') };
  };

  const routine = (each: Drafted<Routine>): Drafted<Routine> => ({
    ...each,
    parameters: each.parameters.trim(),
    language: each.language?.toLowerCase() ?? rules.languageOf(each.body),
    body: rules.triggersCallFunctions ? each.body : withoutSemicolon(each.body),
  });

  const views = draft.views.map((view) => ({
    ...view,
    sql: withoutSemicolon(view.sql),
    entity: undefined,
    columns: undefined,
  }));
  return {
    enums: lower('enum', draft.enums),
    views: lower('view', views),
    routines: lower('routine', draft.routines.map(routine)),
    sequences: lower('sequence', supported(draft.sequences, capabilities.sequences, 'sequences').map(sequence)),
    extensions: lower('extension', supported(draft.extensions, capabilities.extensions, 'extensions')),
    sqlObjects: lower('sql', draft.sqlObjects),
  };
}
