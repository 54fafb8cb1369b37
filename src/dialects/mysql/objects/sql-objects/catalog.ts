import { withoutDefiner } from '../../catalog/expressions';
import type { Survey } from '../../catalog/reader';
import type { Row } from '../../catalog/source';
import { quoteName } from '../../quote';

export async function readEvents({ source, leftovers: { sqlObjects } }: Survey): Promise<void> {
  const rows = await source.rows<Row<'name'>>(
    `SELECT event_name AS name FROM information_schema.events WHERE event_schema = DATABASE() ORDER BY event_name`,
  );
  for (const { name } of rows) {
    const shown = await source.definition('EVENT', name);
    if (shown === undefined) continue;
    sqlObjects.push({ name, subject: { name }, up: [withoutDefiner(shown)], down: [`DROP EVENT ${quoteName(name)}`] });
  }
}
