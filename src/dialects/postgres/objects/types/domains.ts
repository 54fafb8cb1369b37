import { same } from '../../../../ingot/equality';
import { displayName, interimName } from '../../../../ingot/names';
import type { Check } from '../../../../ingot/table';
import type { Domain } from '../../../../ingot/user-types';
import type { ArrayColumn } from '../../../../plan/change';
import { hazards } from '../../../../plan/hazard-texts';
import { spellingOf } from '../../../../sql/wording';
import type { ChangeTo, ObjectDdl } from '../../../shared/ddl/object-ddl';
import { clauses, enclosed, noted, statement, type PlannedStep, type Risk } from '../../../shared/ddl/planned-step';
import type { RenderContext } from '../../../shared/ddl/render-context';
import { POSTGRES } from '../../capabilities';
import type { Reader } from '../../catalog/reader';
import { alterTable } from '../../ddl/alter-table';
import { quoteBody, quoteName, quoteQualified } from '../../quote';
import { defaultSql } from '../columns/ddl';
import { readDomains } from './catalog';
import { commentSteps, typedSql } from './typed';

export const DOMAINS: ObjectDdl<'domain'> & Reader<'domain'> = {
  create({ object: { definition: domain } }) {
    const name = `DOMAIN ${quoteQualified(domain)}`;
    const sql = clauses(
      `CREATE ${name} AS ${typedSql(domain)}`,
      domain.default && `DEFAULT ${defaultSql(domain.default, domain.type)}`,
      domain.required && 'NOT NULL',
      ...(domain.checks ?? []).map(constraint),
    );
    return [statement(sql), ...commentSteps(name, undefined, domain.comment)];
  },
  drop: ({ object }) => [statement(`DROP DOMAIN ${quoteQualified(object.definition)}`)],
  replace,
  read: readDomains,
};

function constraint({ name, expression }: Check): string {
  return `CONSTRAINT ${quoteName(name)} CHECK ${enclosed(expression)}`;
}

function replace(change: ChangeTo<'domain', 'replace'>, context: RenderContext): PlannedStep[] {
  const [from, to] = [change.from.definition, change.object.definition];
  const { arrays = [] } = change;
  const value = to.default ? `SET DEFAULT ${defaultSql(to.default, to.type)}` : 'DROP DEFAULT';
  const steps = [...arrays.map(loosen), ...ruleSteps(from, to), ...arrays.map(restore)];
  return [
    ...(same(from.default, to.default) ? [] : [alter(to, value)]),
    ...noted(
      arrays.length > 0 ? 'The server tests no new rule of a domain while a column holds arrays of it.' : undefined,
      arrays.some(({ table }) => context.isOnline(table)) ? [asOne(steps)] : steps,
    ),
    ...commentSteps(`DOMAIN ${quoteQualified(to)}`, from.comment, to.comment),
  ];
}

/** The new rules come before the old ones go, so that the values are never without them. */
function ruleSteps(from: Domain, to: Domain): PlannedStep[] {
  const meaning = ({ expression }: Check): string => spellingOf(expression, 'standard');
  const lacking = (own: Domain, other: Domain): Check[] =>
    (own.checks ?? []).filter(
      (check) => !other.checks?.some((each) => each.name === check.name && meaning(each) === meaning(check)),
    );
  const [old, added] = [lacking(from, to), lacking(to, from)];
  const risks = (rule: string): Risk[] => [
    hazards.violated(`${rule} of domain ${displayName(to)}`),
    hazards.scans(`the tables that use domain ${displayName(to)}`, 'tests their rows', false),
  ];
  const interim = (name: string): string =>
    old.some((check) => check.name === name) ? interimName(name, 'new', POSTGRES.maxNameLength) : name;
  const [additions, renames]: [PlannedStep[], PlannedStep[]] = [[], []];
  for (const check of added) {
    const position = old.findIndex(
      (each) => meaning(each) === meaning(check) && !added.some(({ name }) => name === each.name),
    );
    const [twin] = position < 0 ? [] : old.splice(position, 1);
    const name = twin?.name ?? interim(check.name);
    if (!twin) additions.push(alter(to, `ADD ${constraint({ ...check, name })}`, ...risks(`check ${check.name}`)));
    if (name !== check.name)
      renames.push(alter(to, `RENAME CONSTRAINT ${quoteName(name)} TO ${quoteName(check.name)}`));
  }
  return [
    ...(to.required && !from.required ? [alter(to, 'SET NOT NULL', ...risks('NOT NULL'))] : []),
    ...additions,
    ...old.map(({ name }) => alter(to, `DROP CONSTRAINT ${quoteName(name)}`)),
    ...renames,
    ...(from.required && !to.required ? [alter(to, 'DROP NOT NULL')] : []),
  ];
}

function alter(domain: Domain, action: string, ...risks: Risk[]): PlannedStep {
  return statement(clauses(`ALTER DOMAIN ${quoteQualified(domain)}`, action), ...risks);
}

/** A default would keep the type that it has, so the column does without meanwhile. */
function loosen({ table, column, plain }: ArrayColumn): PlannedStep {
  const start = `ALTER COLUMN ${quoteName(column.name)}`;
  return alterTable(table, [
    column.default && `${start} DROP DEFAULT,`,
    `${start} TYPE ${typedSql({ ...column, type: plain })}`,
  ]);
}

function restore({ table, column }: ArrayColumn): PlannedStep {
  const start = `ALTER COLUMN ${quoteName(column.name)}`;
  const value = column.default && `${start} SET DEFAULT ${defaultSql(column.default, column.type)}`;
  const actions = [`${start} TYPE ${typedSql(column)}${value ? ',' : ''}`, value];
  return alterTable(table, actions, hazards.rewrites(displayName(table)));
}

/** For a migration whose steps commit one by one. */
function asOne(steps: readonly PlannedStep[]): PlannedStep {
  const body = ['BEGIN', ...steps.map(({ sql }) => `  ${sql};`), 'END'].join('\n');
  return statement(`DO ${quoteBody(body)}`, ...steps.flatMap((step) => (step.kind === 'sql' ? step.hazards : [])));
}
