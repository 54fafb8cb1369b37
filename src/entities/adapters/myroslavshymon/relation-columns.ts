import type { Dialect } from '../../../dialects/dialect';
import type { WrittenType } from '../../../dialects/shared/schema/type-system';
import type { ColumnDraft, RelationDraft, TableDraft } from '../../draft';
import { perEngine } from '../vocabulary';

/** The library gives the class that declares a relation the column `foreignKey`, so no property needs to. */
export function withRelationColumns(
  table: TableDraft,
  relations: readonly RelationDraft[],
  all: readonly TableDraft[],
  dialect: Dialect,
): TableDraft {
  const columns = [...table.columns];
  for (const relation of relations) {
    if (relation.kind === 'manyToMany') continue;
    const target = all.find(({ entity, name, className }) =>
      [entity, name, className].some((each) => each === relation.target),
    );
    const [name, referenced] =
      relation.kind === 'link'
        ? [relation.here?.[0], relation.there?.[0]]
        : [relation.foreignKey, relation.referenceColumn];
    const others = relation.kind === 'oneToMany' ? (target?.columns ?? []) : [];
    if (name === undefined || named(columns, name) || named(others, name)) continue;
    const key =
      referenced === undefined
        ? target?.columns.find(({ primary }) => primary)
        : named(target?.columns ?? [], referenced);
    columns.push({ origin: relation.origin, name, type: typeFor(key, dialect) });
  }
  return { ...table, columns };
}

function named(columns: readonly ColumnDraft[], reference: string): ColumnDraft | undefined {
  return columns.find(({ name, property }) => name === reference || property === reference);
}

/** The library always makes an integer. Where the server would refuse that for this key, it is the key's type. */
function typeFor(key: ColumnDraft | undefined, dialect: Dialect): WrittenType {
  const takesInteger = perEngine(dialect, /^(?:small|big)?(?:int|serial)(?:eger|\d)?$/i, /^$/);
  if (!key?.type || takesInteger.test(key.type.name)) return { name: 'integer' };
  return /serial/i.test(key.type.name) ? { ...dialect.types.resolve(key.type).type, verbatim: true } : key.type;
}
