import { annotator, type Decorator, type EntityClass } from '../annotations';
import type { GrantSettings, PolicySettings } from './access-options';
import type {
  ColumnSettings,
  ComputedColumnSettings,
  PrimaryGeneratedColumnSettings,
  TypeOptions,
} from './column-options';
import type {
  ConstraintOptions,
  ForeignKeySettings,
  ManyToManySettings,
  PairSelector,
  RelationSettings,
} from './relation-options';
import type { IndexSettings, TableSettings, TriggerSettings, ViewSettings } from './table-options';

export const OWN_VOCABULARY = 'orm-cli';

/** A relation, given by column names or by a class and a selector of its properties. */
export interface RelationDecorator {
  (settings: RelationSettings): Decorator;
  // oxlint-disable-next-line typescript/no-explicit-any -- a decorator cannot infer its class, and `self.id` must compile
  <Self = any, Other = any>(
    target: () => EntityClass<Other>,
    on: PairSelector<Self, Other>,
    options?: ConstraintOptions,
  ): Decorator;
}

function named(decorator: string): (...args: unknown[]) => Decorator {
  return (...args) => annotator(OWN_VOCABULARY, decorator, args);
}

/** Makes a class a table. It also gets the columns of its base classes. */
export const Table: (settings?: TableSettings) => Decorator = named('Table');

/** Makes a class a view. */
export const View: (settings: ViewSettings) => Decorator = named('View');

/** Makes a property a column. Its type is `options.dataType`, or comes from a decorator such as `@String`. */
export const Column: (settings?: ColumnSettings) => Decorator = named('Column');

/** A primary key that the server fills: an identity or `AUTO_INCREMENT` (`INTEGER` by default), a serial or a UUID. */
export const PrimaryGeneratedColumn: (settings?: PrimaryGeneratedColumnSettings) => Decorator =
  named('PrimaryGeneratedColumn');

/** A column that the server calculates from the others. */
export const ComputedColumn: (settings: ComputedColumnSettings) => Decorator = named('ComputedColumn');

/** A text column: `VARCHAR` by default. */
export const String: (options?: TypeOptions) => Decorator = named('String');

/** A whole number: `INTEGER` by default. */
export const Integer: (options?: TypeOptions) => Decorator = named('Integer');

/** An exact number: `NUMERIC` by default. */
export const Numeric: (options?: TypeOptions) => Decorator = named('Numeric');

/** A floating-point number: `DOUBLE PRECISION` by default. */
export const Float: (options?: TypeOptions) => Decorator = named('Float');

/** `boolean` on PostgreSQL, `tinyint(1)` on MySQL. */
export const Boolean: (options?: TypeOptions) => Decorator = named('Boolean');

/** A foreign key: on a column, or on the class with `columns`. */
export const ForeignKey: (settings: ForeignKeySettings) => Decorator = named('ForeignKey');

/** A foreign key from this table to another. */
export const ManyToOne: RelationDecorator = named('ManyToOne');

/** A foreign key from another table to this one. Together with a `@ManyToOne` there, it is one constraint. */
export const OneToMany: RelationDecorator = named('OneToMany');

/** A foreign key and a unique constraint. */
export const OneToOne: RelationDecorator = named('OneToOne');

/** A junction table. Both entities declare it. */
export const ManyToMany: (settings: ManyToManySettings) => Decorator = named('ManyToMany');

/** An index: on the class with `columns`, or on a column. */
export const Index: (settings?: IndexSettings) => Decorator = named('Index');

/** A trigger, on the class. On MySQL, those of one timing and event fire from the top down. */
export const Trigger: (settings: TriggerSettings) => Decorator = named('Trigger');

/** A row-security policy, on the class. It takes effect with the table's `rowSecurity`. PostgreSQL only. */
export const Policy: (settings: PolicySettings) => Decorator = named('Policy');

/** Privileges on a table or a view, on the class. PostgreSQL only. */
export const Grant: (settings: GrantSettings) => Decorator = named('Grant');
