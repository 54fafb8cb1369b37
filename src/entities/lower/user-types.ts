import type { WrittenType } from '../../dialects/shared/schema/type-system';
import type { ColumnType } from '../../ingot/column';
import { deriveName, sameName } from '../../ingot/names';
import { lineageOf, sortedChecks, type Composite, type Domain } from '../../ingot/user-types';
import { compact } from '../../support/compact';
import { UsageError } from '../../support/errors';
import type { CompositeDraft, DomainDraft, Drafted, Origin } from '../draft';
import type { Context } from './context';

export function lowerDomains(drafts: readonly DomainDraft[], context: Context): Drafted<Domain>[] {
  const domains = drafts.map((draft) => lowerDomain(draft, context));
  const statesDefault = (domain: Domain): boolean =>
    drafts.some((draft) => draft.default !== undefined && sameName(context.qualify(draft), domain));
  return domains.map((domain) => ({ ...domain, default: lineageOf(domain, domains).find(statesDefault)?.default }));
}

function lowerDomain(draft: DomainDraft, context: Context): Drafted<Domain> {
  const { origin, name, default: given, collation, required, comment } = draft;
  const { types, capabilities, report } = context;
  const subject = `domain ${name}`;
  const type = resolve(draft.type, origin, subject, context);
  const checks = draft.checks.map((check) => ({
    name: check.name ?? deriveName([name, 'check'], capabilities.maxNameLength),
    expression: check.expression.trim(),
  }));
  const value = report.attempt(origin, subject, () =>
    given?.kind === 'sql' ? types.expressionOf(given.sql, type) : types.defaultOf(given?.value, type),
  );
  return {
    origin,
    ...context.qualify(draft),
    type,
    collation,
    required,
    default: value,
    checks: sortedChecks(checks),
    comment,
  };
}

export function lowerComposite(draft: CompositeDraft, context: Context): Drafted<Composite> {
  const fields = draft.fields.map((field) =>
    compact({ ...field, type: resolve(field.type, draft.origin, `field ${draft.name}.${field.name}`, context) }),
  );
  return { ...draft, fields };
}

function resolve(written: WrittenType, origin: Origin, subject: string, { types, report }: Context): ColumnType {
  const resolved = report.attempt(origin, subject, () => {
    const { type, serial } = types.resolve(written);
    if (serial) throw new UsageError('only a column can be a serial.');
    if (type.name === 'enum') throw new UsageError('give the name of a defineEnum as the type.');
    return type;
  });
  return resolved ?? { name: '' };
}
