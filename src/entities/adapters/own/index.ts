import { securable } from '../../../ingot/grants';
import { annotationsOf, lineageOf, type EntityClass } from '../../annotations';
import { OWN_VOCABULARY } from '../../decorators/decorators';
import type { GrantDraft, SchemaDraft, TableDraft, ViewDraft } from '../../draft';
import type { DraftContext } from '../vocabulary';
import { draftGrant } from './access';
import { withoutRestrict } from './relations';
import { classAnnotationsOf, draftTable, draftView } from './tables';

/** The decorators of orm-cli itself. */
export const OWN = {
  draft(classes: readonly EntityClass[], { dialect, report }: DraftContext): SchemaDraft {
    const tables: TableDraft[] = [];
    const views: ViewDraft[] = [];
    const bases = new Set(classes.flatMap((entity) => lineageOf(entity).slice(0, -1)));
    for (const entity of classes) {
      const annotations = annotationsOf(entity).filter(({ vocabulary }) => vocabulary === OWN_VOCABULARY);
      const [head, second] = annotations.filter(({ decorator }) => decorator === 'Table' || decorator === 'View');
      if (second) report.error(second, `class ${entity.name} has more than one @Table or @View.`);
      if (head?.decorator === 'Table') tables.push(draftTable(entity, head, report));
      else if (head) views.push(...[draftView(entity, head, report) ?? []].flat());
      else if (annotations.length > 0 && !bases.has(entity)) {
        report.warn(
          { owner: entity },
          `class ${entity.name} has no @Table and no entity extends it, so it is left out.`,
        );
      }
    }
    const grantsOn = (kind: 'table' | 'view', owner: TableDraft | ViewDraft): GrantDraft[] =>
      (owner.entity ? classAnnotationsOf(owner.entity) : [])
        .filter(({ decorator }) => decorator === 'Grant')
        .flatMap((annotation) => draftGrant(annotation, securable(kind, owner), report));
    const grants = [
      ...tables.flatMap((each) => grantsOn('table', each)),
      ...views.flatMap((each) => grantsOn('view', each)),
    ];
    return { tables: dialect.conventions.restrictsByDefault ? tables.map(withoutRestrict) : tables, views, grants };
  },
};
