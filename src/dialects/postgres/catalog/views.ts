import type { View } from '../../../ingot/ingot';
import { flag } from '../../shared/catalog/catalog-text';
import { quoteQualified } from '../quote';
import { storageClauses } from './attachments';
import { expressionOf } from './expressions';
import type { Relation } from './relations';
import { attachment, type Draft } from './source';

const INVOKER = /^security_invoker=(?:t|y|on|1)/i;
const MODELLED_OPTION = /^(?:security_invoker|check_option)=/;

export function toViews({ subject, kind, query, options = [] }: Relation): View[] {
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
