import { displayName } from '../../../../ingot/names';
import type { Field } from '../../../../ingot/user-types';
import { hazards } from '../../../../plan/hazard-texts';
import type { ChangeTo, ObjectDdl } from '../../../shared/ddl/object-ddl';
import { block, clauses, noted, statement, type PlannedStep, type Risk } from '../../../shared/ddl/planned-step';
import type { Reader } from '../../catalog/reader';
import { quoteName, quoteQualified } from '../../quote';
import { readComposites } from './catalog';
import { commentSteps, typedSql } from './typed';

export const COMPOSITES: ObjectDdl<'composite'> & Reader<'composite'> = {
  create({ object: { definition: type } }) {
    const name = `TYPE ${quoteQualified(type)}`;
    return [
      statement(`CREATE ${name} AS ${block(type.fields.map(fieldSql))}`),
      ...commentSteps(name, undefined, type.comment),
    ];
  },
  drop: ({ object }) => [statement(`DROP TYPE ${quoteQualified(object.definition)}`)],
  replace,
  read: readComposites,
};

function fieldSql(field: Field): string {
  return `${quoteName(field.name)} ${typedSql(field)}`;
}

function replace({ from: old, object, renames = [] }: ChangeTo<'composite', 'replace'>): PlannedStep[] {
  const [from, to] = [old.definition, object.definition];
  const name = `TYPE ${quoteQualified(to)}`;
  const alter = (action: string, ...risks: Risk[]): PlannedStep =>
    statement(clauses(`ALTER ${name}`, action), ...risks);
  const what = (field: string): string => `field ${displayName(to)}.${field}`;
  const has = ({ fields }: typeof to, field: string): boolean => fields.some((each) => each.name === field);
  const renamed = (field: string): string => renames.reduce((now, [was, next]) => (now === was ? next : now), field);
  const kept = from.fields.map((field) => renamed(field.name));
  const added = to.fields.filter((field) => !kept.includes(field.name));
  const isAtEnd = added.every((field, position) => to.fields[kept.length + position] === field);
  return [
    ...renames.map(([was, next]) =>
      alter(
        `RENAME ATTRIBUTE ${quoteName(was)} TO ${quoteName(next)}`,
        has(from, was) && hazards.renamed(what(was), renamed(was)),
      ),
    ),
    ...noted(
      isAtEnd ? undefined : 'The server adds a field only at the end, so ROW(...) takes the values in another order.',
      added.map((field) => alter(`ADD ATTRIBUTE ${fieldSql(field)}`, hazards.widened(displayName(to), field.name))),
    ),
    ...kept
      .filter((field) => !has(to, field))
      .map((field) =>
        alter(`DROP ATTRIBUTE ${quoteName(field)}`, hazards.lostData(what(field)), hazards.stillUsed(what(field))),
      ),
    ...commentSteps(name, from.comment, to.comment),
  ];
}
