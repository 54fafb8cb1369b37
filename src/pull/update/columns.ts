import { COLUMN_DECORATORS } from '../../entities/adapters/own/shapes';
import type { Column } from '../../ingot/column';
import { describeObject } from '../../ingot/objects';
import { scriptType } from '../design/column-types';
import { columnDecorator, designColumn, type ColumnDesign } from '../design/columns';
import { columnProperty } from '../design/tables';
import { camelCase } from '../naming/cases';
import { printInline } from '../source/print';
import { isOptions, type Options } from '../source/syntax';
import { changedKeys, innerOptions, type EditedCall } from './edited-call';
import { paired, type Change, type TableUpdate } from './update';

const MAIN = /Column$/;
const TYPE_KEYS =
  'dataType length precision scale values enumName enumSchema array isUnsigned isZerofill displayWidth'.split(' ');

export function updateColumns(changes: readonly Change<'column'>[], update: TableUpdate): void {
  const all = paired(changes, (ours, theirs) => ours.definition.property === camelCase(theirs.definition.name));
  for (const { expected, found } of all) {
    if (expected && found) changeColumn(expected.definition, found.definition, update);
    else if (found) addColumn(found.definition, all, update);
    else if (expected?.definition.property !== undefined && update.edited.has(expected.definition.property)) {
      const { property } = expected.definition;
      const location = { file: update.after.names.classOf(update.to).file };
      const isGone = update.edited.strip(property, update.edited.decorators(property));
      const outcome = isGone ? 'was removed' : 'is now a plain one';
      const message = `${describeObject(expected)} is not in the database, so the property ${property} ${outcome}.`;
      update.notes.push({ message, location });
    }
  }
}

/** `forced` are options that are to be as pull would write them, though they have not changed. */
export function changeColumn(from: Column, to: Column, update: TableUpdate, forced: readonly string[] = []): void {
  const { property = '' } = from;
  const calls = columnCalls(property, update);
  if (calls.length === 0) return;
  const [before, after] = [designColumn(from, update.from, update.before), designColumn(to, update.to, update.after)];
  const changed = [...changedKeys(before.options, after.options), ...forced];
  // The type may be one text, such as 'varchar(20)', which a new length would contradict.
  const isOneText = holdersOf(calls).some(({ type, dataType }) => /[([]|unsigned/i.test(printInline(type ?? dataType)));
  const isRecast = before.decorator !== after.decorator;
  const isRetyped = isRecast || changed.some((key) => key === 'dataType' || (isOneText && TYPE_KEYS.includes(key)));
  const keys = [
    ...changed,
    ...(isRetyped ? TYPE_KEYS : []),
    ...(isRecast ? ['stored', 'primary', 'isAutoIncrement'] : []),
    ...(changed.includes('collation') ? ['charset'] : []),
  ];
  const options: Options = Object.fromEntries(keys.map((key) => [key, after.options[key]]));
  if (from.name !== to.name) options.name = to.name;

  if (isRetyped) rewrite(calls, isRecast ? after.decorator : undefined, options, update);
  else setColumnOptions(property, options, update);
  update.after.names.keepMember(update.to, property, to.name);
  retype(from, to, update);
}

/** Sets each option where it is written, or else on the property's main decorator. */
export function setColumnOptions(property: string, options: Options, update: TableUpdate): void {
  const calls = columnCalls(property, update);
  const homeless: Options = {};
  for (const [key, value] of Object.entries(options)) {
    const holders = holdersOf(calls).filter((holder) => holder[key] !== undefined);
    for (const holder of holders) holder[key] = value;
    if (holders.length === 0 && value !== undefined) homeless[key] = value;
  }
  const main = calls.find(({ name }) => MAIN.test(name));
  const { name, ...rest } = homeless;
  if (!main && calls.length > 0 && Object.keys(homeless).length > 0) {
    update.edited.addDecorator(columnDecorator({ decorator: 'Column', options: homeless }), property);
  } else if (main) {
    Object.assign(main.name === 'Column' ? innerOptions(main.options()) : main.options(), rest);
    if (name !== undefined) main.args[0] = { name, ...main.options() };
  }
}

export function hasColumnOption(property: string, key: string, update: TableUpdate): boolean {
  return holdersOf(columnCalls(property, update)).some((holder) => holder[key] !== undefined);
}

/** A type of the user's own stays, unless the column now holds another kind of value. */
export function retype(from: Column, to: Column, { edited, before, after }: TableUpdate): void {
  const [was, now] = [scriptType(from, before), scriptType(to, after)];
  if (was.type === now.type) return;
  const base = (type: string): string => type.replace(/^\s*\|\s*|\s*\|\s*null\b|\bnull\s*\|\s*/g, '');
  const spelling = (type: string): string => base(type).replace(/\s/g, '').replaceAll('"', "'");
  const isSameKind = base(was.type) === base(now.type) || (from.type.name === 'enum' && to.type.name === 'enum');
  edited.file.imports.addProperty({ decorators: [], uses: now.uses });
  edited.retype(from.property ?? '', (written) => {
    if (!isSameKind || spelling(written) === spelling(was.type)) return now.type;
    if (from.nullable === to.nullable) return written;
    return to.nullable ? `${base(written)} | null` : base(written);
  });
}

/** A plain property of the column's name becomes the column's. */
function addColumn(column: Column, changes: readonly Change<'column'>[], update: TableUpdate): void {
  const { edited, from, to, after } = update;
  const usual = camelCase(column.name);
  const isPlain = edited.has(usual) && edited.decorators(usual).length === 0;
  if (isPlain) after.names.keepMember(to, usual, column.name);
  const source = columnProperty(column, to, {}, after);
  if (isPlain) return source.decorators.forEach((decorator) => edited.addDecorator(decorator, usual));
  const gone = new Set(changes.map(({ expected, found }) => !found && expected?.definition));
  // A renamed column keeps its place, so that a new database has the columns in the same order.
  const later = new Set(
    to.columns.slice(to.columns.findIndex(({ name }) => name === column.name)).map(({ name }) => name),
  );
  const earlier = from.columns.flatMap((each) => (gone.has(each) || later.has(each.name) ? [] : (each.property ?? [])));
  edited.addProperty(source, earlier.length > 0 ? earlier : 'first');
}

/** Makes one decorator of the property's, since one such as `@String` implies a type. */
function rewrite(
  calls: readonly EditedCall[],
  decorator: ColumnDesign['decorator'] | undefined,
  changed: Options,
  update: TableUpdate,
): void {
  const main = calls.find(({ name }) => MAIN.test(name)) ?? calls[0];
  if (!main) return;
  const written = calls.map((call) =>
    call.name === 'Column' ? { ...call.options(), ...innerOptions(call.options()) } : call.options(),
  );
  const { options: _, type: __, ...options } = Object.assign({}, ...written, changed) as Options;
  const kind = decorator ?? (MAIN.test(main.name) ? (main.name as ColumnDesign['decorator']) : 'Column');
  Object.assign(main, columnDecorator({ decorator: kind, options }));
  for (const call of calls) if (call !== main) update.edited.removeDecorator(call);
}

function columnCalls(property: string, { edited }: TableUpdate): EditedCall[] {
  return edited.decorators(property).filter(({ name }) => name in COLUMN_DECORATORS);
}

function holdersOf(calls: readonly EditedCall[]): Options[] {
  const outer = calls.map(({ args: [first] }) => first).filter(isOptions);
  return [...outer, ...outer.map(({ options }) => options).filter(isOptions)];
}
