import { same } from '../../ingot/equality';
import type { Ingot, QualifiedName, Routine, Sequence } from '../../ingot/ingot';
import { kindsIn, TOP_LEVEL_KINDS } from '../../ingot/kinds';
import { keyOf } from '../../ingot/object-keys';
import type { LooseObject } from '../../ingot/objects';
import { keyBy } from '../../support/collections';
import { compact } from '../../support/compact';
import type { CompositeDraft, ViewDraft, Drafted, Origin, SchemaDraft } from '../draft';
import type { Context } from './context';
import { withoutSemicolon } from './statement';
import { lowerComposite, lowerDomains } from './user-types';

type LooseKind = LooseObject['kind'];

type Draft = Drafted<QualifiedName>;

/** Lowers the objects that are no table, and notes where each came from. */
export function looseObjects(
  draft: Required<SchemaDraft>,
  origins: Map<string, Origin>,
  context: Context,
): Omit<Ingot, 'tables'> {
  const { conventions, types, capabilities, report } = context;

  function lower(kind: LooseKind, drafts: readonly Draft[]): QualifiedName[] {
    const known = new Map<string, QualifiedName>();
    return drafts.flatMap(({ origin, ...fields }) => {
      const definition = compact({ ...fields, schema: undefined, ...context.qualify(fields) });
      const key = keyOf({ kind, definition } as unknown as LooseObject);
      // Two files may well ask for the same extension, and two triggers for the same function.
      if (context.isIgnored(definition) || (kind !== 'view' && same(known.get(key), definition))) return [];
      known.set(key, definition);
      origins.set(key, origin);
      return [definition];
    });
  }

  function supported(kind: LooseKind): readonly Draft[] {
    const { collection, label } = TOP_LEVEL_KINDS[kind];
    const drafts = draft[collection] as readonly Draft[];
    if (kind === 'sql' || capabilities.kinds.includes(kind)) return drafts;
    for (const { origin, name } of drafts) report.error(origin, `"${name}": ${conventions.label} has no ${label}s.`);
    return [];
  }

  const sequence = ({ origin, schema, name, ...options }: Drafted<Sequence>): Drafted<Sequence> => {
    const written = options.type;
    const type =
      written && report.attempt(origin, `sequence ${name}`, () => types.resolve({ name: written }).type.name);
    if (type && !/^(?:smallint|integer|int|bigint)$/.test(type))
      report.error(origin, `sequence ${name} needs an integer type, not ${type}.`);
    return { origin, schema, name, ...conventions.canonicalSequence({ ...options, type }, 'bigint') };
  };

  const routine = (each: Drafted<Routine>): Drafted<Routine> => ({
    ...each,
    parameters: each.parameters.trim(),
    language: each.language?.toLowerCase() ?? conventions.languageOf(each.body),
    body: conventions.triggersCallFunctions ? each.body : withoutSemicolon(each.body),
  });

  const view = (each: ViewDraft): ViewDraft => ({
    ...each,
    sql: withoutSemicolon(each.sql),
    entity: undefined,
    columns: undefined,
  });

  let domains: Map<Origin, Draft> | undefined;
  const domain = ({ origin }: Draft): Draft | undefined =>
    (domains ??= keyBy(lowerDomains(draft.domains, context), (each) => each.origin)).get(origin);
  const composite = (each: CompositeDraft): Draft => lowerComposite(each, context);

  // The other kinds are lowered as they were written.
  const refiners: Partial<Record<LooseKind, unknown>> = { view, routine, sequence, domain, composite };
  const collections = kindsIn(TOP_LEVEL_KINDS)
    .filter((kind) => kind !== 'table')
    .map((kind) => {
      const refine = refiners[kind] as ((each: Draft) => Draft) | undefined;
      return [
        TOP_LEVEL_KINDS[kind].collection,
        lower(
          kind,
          supported(kind).map((each) => refine?.(each) ?? each),
        ),
      ];
    });
  return Object.fromEntries(collections) as Omit<Ingot, 'tables'>;
}
