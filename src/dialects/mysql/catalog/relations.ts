import type { Row, Source } from './source';

export type TableRow = Row<
  'table_name' | 'table_type',
  'engine' | 'table_collation' | 'create_options' | 'table_comment'
>;

/** Tables, views and sequences. */
export function readRelations(source: Source): Promise<TableRow[]> {
  return source.rows(`
    SELECT table_name, table_type, engine, table_collation, create_options, table_comment
    FROM information_schema.tables WHERE table_schema = DATABASE() ORDER BY table_name`);
}
