import type { View } from '../../../ingot/ingot';
import { flag } from '../../shared/catalog/catalog-text';
import type { ObjectDdl } from '../../shared/ddl/object-ddl';
import { statement, words, type PlannedStep } from '../../shared/ddl/planned-step';
import { expressionOf } from '../catalog/expressions';
import type { Reader } from '../catalog/reader';
import type { Relation } from '../catalog/relations';
import { attachment, type Draft } from '../catalog/source';
import { storageClauses } from '../catalog/storage';
import { quoteQualified } from '../quote';

const INVOKER = /^security_invoker=(?:t|y|on|1)/i;
const MODELLED_OPTION = /^(?:security_invoker|check_option)=/;

export const VIEWS: ObjectDdl<'view'> & Reader<'view'> = {
  create: ({ object }) => [createView(object.definition)],
  drop: (change, context) => [statement(`DROP ${viewName(change.object.definition)}`, ...context.lossOfObject(change))],
  read: async ({ relations }) => ({ definitions: relations.flatMap(toViews) }),
};

function createView(view: View): PlannedStep {
  const head = words(`CREATE ${viewName(view)}`, view.security && 'WITH (security_invoker = true)', 'AS');
  return statement([head, view.sql, ...(view.checkOption ? [`WITH ${view.checkOption} CHECK OPTION`] : [])].join('\n'));
}

function viewName(view: View): string {
  return `${view.materialized ? 'MATERIALIZED VIEW' : 'VIEW'} ${quoteQualified(view)}`;
}

function toViews({ subject, kind, query, options = [] }: Relation): View[] {
  if (query === undefined) return [];
  const has = (level: string): boolean => options.some((option) => option.toLowerCase() === `check_option=${level}`);
  return [
    {
      ...subject,
      sql: expressionOf(query).replace(/;$/, ''),
      materialized: flag(kind === 'm'),
      security: options.some((option) => INVOKER.test(option)) ? 'invoker' : undefined,
      checkOption: has('local') ? 'LOCAL' : has('cascaded') ? 'CASCADED' : undefined,
    },
  ];
}

export function viewOptionDrafts({ subject, kind, query, options = [] }: Relation): Draft[] {
  const others = options.filter((option) => !MODELLED_OPTION.test(option));
  if (query === undefined || others.length === 0) return [];
  const start = `ALTER ${kind === 'm' ? 'MATERIALIZED VIEW' : 'VIEW'} ${quoteQualified(subject)}`;
  const [set, reset] = storageClauses(others);
  return [attachment('options', { subject }, { up: [`${start} ${set}`], down: [`${start} ${reset}`] })];
}
