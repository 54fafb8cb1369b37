import { annotationsOf, annotator, type Annotation, type Decorator } from '../../annotations';
import * as own from '../../decorators/decorators';
import { sqlFrom } from '../../decorators/sql';
import { TriggerEventsTypes, TriggerTimingsTypes, type TableSettings } from '../../decorators/table-options';
import { isRecord } from '../options';
import { rawDefault } from '../raw-default';
import { classAnnotation, type Adapter } from '../vocabulary';
import { withRelationColumns } from './relation-columns';

const VOCABULARY = '@myroslavshymon/orm';

const RENAMED: ReadonlyMap<string, string> = new Map([
  ['totalNumberOfDigits', 'precision'],
  ['numberOfDigitsAfterPoint', 'scale'],
  ['function', 'triggerFunction'],
]);

/** Our decorators are a superset of this library's, so its options only need translating. */
function translate(settings: unknown): unknown {
  if (!isRecord(settings)) return settings;
  const entries = Object.entries(settings).flatMap(([key, value]): [string, unknown][] => {
    if (key === 'options') return [[key, translate(value)]];
    if (key === 'defaultValue' && typeof value === 'string') return [[key, defaultFrom(value)]];
    if (key === 'bloomWith' && value) return Object.entries({ method: 'bloom', storage: value });
    // A sequence never promises an order, and the table is checked apart.
    return key === 'noOrder' || key === 'tableName' ? [] : [[RENAMED.get(key) ?? key, value]];
  });
  return Object.fromEntries(entries);
}

function defaultFrom(text: string): unknown {
  const raw = rawDefault(text);
  return raw?.kind === 'sql' ? sqlFrom(raw.sql) : raw?.value;
}

/** The options of this library's `@OneToOne` and `@OneToMany`, by which their drafts are told from our own. */
const relationSettings = new WeakSet<object>();

function translating(name: string): (settings?: unknown) => Decorator {
  return (settings) => (target, key) => {
    const translated = translate(settings);
    if (name.startsWith('OneTo') && isRecord(translated) && typeof translated.foreignKey === 'string')
      relationSettings.add(translated);
    annotator(own.OWN_VOCABULARY, name, [translated])(target, key);
    if (isRecord(settings) && settings.tableName) annotator(VOCABULARY, name, [settings.tableName])(target, key);
  };
}

const DECORATORS = Object.entries(own).flatMap(([name, value]) =>
  typeof value === 'function' ? [[name, translating(name)]] : [],
);

export const ADAPTER: Adapter = {
  exports: { ...Object.fromEntries(DECORATORS), TriggerEventsTypes, TriggerTimingsTypes },
  draft(classes, { report }) {
    for (const entity of classes) {
      const table = classAnnotation(entity, own.OWN_VOCABULARY, 'Table')?.args[0] as TableSettings | undefined;
      const names = [entity.name, table?.name ?? entity.name].map((name) => String(name).toLowerCase());
      const isElsewhere = ({ vocabulary, args }: Annotation): boolean =>
        vocabulary === VOCABULARY && !names.includes(String(args[0]).toLowerCase());
      for (const each of annotationsOf(entity).filter(isElsewhere)) {
        report.error(
          each,
          `@${each.decorator} on ${entity.name} has tableName "${each.args[0]}". Move it to that table's class.`,
        );
      }
    }
    return {};
  },
  complete(draft, { dialect }) {
    const tables = draft.tables?.map((table, _, all) => {
      const relations = table.relations?.filter(({ origin }) =>
        relationSettings.has(Object((origin as Annotation).args[0])),
      );
      return withRelationColumns(table, relations ?? [], all, dialect);
    });
    return { ...draft, tables };
  },
};
