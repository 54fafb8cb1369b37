import { UsageError } from '../../support/errors';
import { didYouMean } from '../../support/suggest';
import type { Answers } from '../questioner';

export type Flag = 'rename' | 'drop' | 'using' | 'backfill' | 'default';

const FORMS: Readonly<Record<Flag, string>> = {
  rename: 'people=persons, people.name=full_name or people.state.new=fresh',
  drop: 'people, people.legacy or people.state.odd',
  using: 'people.age=EXPRESSION',
  backfill: 'people.email=EXPRESSION',
  default: 'people.joined=SQL',
};

const APPLIES_TO: Readonly<Record<Flag, string>> = {
  rename: 'table, column or enum value of the last stored state',
  drop: 'table, column or enum value that the entities no longer have',
  using: 'column whose type changes',
  backfill: 'column that is new or newly required in an existing table',
  default: 'column that has `hasDefault`',
};

/** The answers given in advance. It remembers which were asked for, since one that matches nothing is a mistake. */
export class AnswerSheet {
  readonly allowDrops: boolean;
  readonly #given: Readonly<Record<Flag, readonly string[]>>;
  readonly #used = new Set<string>();
  readonly #asked: Readonly<Record<Flag, string[]>> = { rename: [], drop: [], using: [], backfill: [], default: [] };

  constructor({
    rename = [],
    drop = [],
    using = [],
    backfill = [],
    default: defaults = [],
    allowDrops = false,
  }: Answers) {
    this.#given = { rename, drop, using, backfill, default: defaults };
    this.allowDrops = allowDrops;
  }

  /** The text after `path=`. Names may hold dots and equals signs, so an answer is matched, never parsed. */
  take(flag: Exclude<Flag, 'drop'>, path: string): string | undefined {
    const [answer, rival] = this.#matching(flag, path, (given) => given.startsWith(`${path}=`));
    if (rival !== undefined)
      throw new UsageError(`--${flag} is given twice for ${path}.`, { hint: 'Keep one of the two.' });
    const value = answer?.slice(path.length + 1);
    if (value?.trim() === '' && flag !== 'rename') {
      throw new UsageError(`--${flag} ${answer} has no expression.`, { hint: `Write it as ${FORMS[flag]}.` });
    }
    return value;
  }

  drops(path: string): boolean {
    return this.#matching('drop', path, (given) => given === path).length > 0;
  }

  assertAllUsed(): void {
    for (const flag of ['rename', 'drop', 'using', 'backfill', 'default'] as const) {
      const unused = this.#given[flag].find((answer) => !this.#used.has(`${flag} ${answer}`));
      if (unused === undefined) continue;
      const [path = ''] = unused.split('=');
      const suggestion = didYouMean(
        path,
        this.#asked[flag].filter((asked) => asked !== path),
      );
      throw new UsageError(`--${flag} ${unused} matches no ${APPLIES_TO[flag]}.${suggestion}`, {
        hint: `Write it as ${FORMS[flag]}. A column's path starts with its table's new name.`,
      });
    }
  }

  #matching(flag: Flag, path: string, matches: (answer: string) => boolean): string[] {
    if (this.#given[flag].length === 0) return [];
    this.#asked[flag].push(path);
    const answers = [...new Set(this.#given[flag].filter(matches))];
    for (const answer of answers) this.#used.add(`${flag} ${answer}`);
    return answers;
  }
}
