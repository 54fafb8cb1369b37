import { Node, Project, SyntaxKind } from 'ts-morph';
import { lineageOf } from '../../entities/annotations';
import { isDefinition } from '../../entities/decorators/definitions';
import type { Origin } from '../../entities/draft';
import type { EntityModel } from '../../entities/model';
import type { QualifiedName } from '../../ingot/ingot';
import { nameKey } from '../../ingot/names';
import { entryOf, keyBy } from '../../support/collections';
import { readTextFile } from '../../support/text-file';
import type { Names } from '../naming/names';
import { Imports } from '../source/imports';
import type { Survey } from '../survey';
import type { EditedCall } from './edited-call';
import { EditedClass } from './edited-class';
import { EditedFile } from './edited-file';

/** Finds the source of the entities that exist, and parses only the files that are asked for. */
export class Workspace {
  readonly models: ReadonlyMap<string, EntityModel>;
  private readonly project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  private readonly files = new Map<string, EditedFile>();
  private readonly classes = new Map<string, EditedClass | undefined>();

  constructor(
    private readonly survey: Survey,
    private readonly names: Names,
    private readonly extension: string,
  ) {
    this.models = keyBy(survey.models(), nameKey);
    for (const declared of survey.fileOf.keys()) if (typeof declared === 'function') names.keepExport(declared.name);
    for (const model of this.models.values()) {
      const file = model.entity && survey.fileOf.get(model.entity);
      if (file !== undefined) names.keepClass(model, { name: model.className, file });
      for (const { name, property = name } of model.columns) names.keepMember(model, property, name);
      for (const { property } of model.relations) names.keepMember(model, property);
    }
  }

  /** Nothing for a class that is compiled, or that has another library's decorators. */
  classOf(owner: QualifiedName): EditedClass | undefined {
    return entryOf(this.classes, nameKey(owner), () => {
      const entity = this.models.get(nameKey(owner))?.entity;
      const file = entity && this.fileOf(entity);
      const declarations = file?.source.getDescendantsOfKind(SyntaxKind.ClassDeclaration);
      const node = declarations?.find((each) => each.getName() === entity?.name);
      const edited = entity && file && node && new EditedClass(file, node, entity);
      if (!entity || !edited?.head) return undefined;
      const inherited = lineageOf(entity).flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype));
      for (const member of [...edited.memberNames, ...inherited]) this.names.keepMember(owner, member);
      return edited;
    });
  }

  /** The call that made a definition. Nothing if a loop or a helper did, so that calls and definitions do not pair. */
  definitionOf(origin: Origin | undefined): { file: EditedFile; call: EditedCall } | undefined {
    const definition = origin?.owner;
    const file = isDefinition(definition) ? this.fileOf(definition) : undefined;
    if (!file || !isDefinition(definition)) return undefined;
    const made = [...this.survey.fileOf]
      .filter(
        ([each, path]) => isDefinition(each) && each.definer === definition.definer && this.files.get(path) === file,
      )
      .map(([each]) => each);
    const calls = file.callsOf(definition.definer);
    const call = calls.length === made.length ? calls[made.indexOf(definition)] : undefined;
    return call && { file, call };
  }

  fileOf(declared: object): EditedFile | undefined {
    const path = this.survey.fileOf.get(declared);
    return path !== undefined && /\.[cm]?tsx?$/.test(path) && !path.includes('node_modules')
      ? this.open(path)
      : undefined;
  }

  open(path: string): EditedFile {
    return entryOf(this.files, path, () => {
      const source = this.project.createSourceFile(path, readTextFile(path));
      const declarations = [...source.getStatements(), ...source.getVariableDeclarations()];
      for (const each of declarations) if (Node.hasName(each)) this.names.keepExport(each.getName());
      return new EditedFile(source, new Imports(path, this.extension));
    });
  }

  /** The new text of each file that was changed. */
  finish(): Map<string, string> {
    const texts = [...this.files].map(([path, file]) => [path, file.finish()] as const);
    return new Map(texts.filter((entry): entry is readonly [string, string] => entry[1] !== undefined));
  }
}
