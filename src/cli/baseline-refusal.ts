import type { Finding } from '../check/finding';
import type { Config } from '../config/config';
import { abridged } from '../drift/describe-difference';
import { KINDS } from '../ingot/kinds';
import type { ObjectKind } from '../ingot/objects';
import { listPatchFiles } from '../migrations/files/list-patches';
import { groupBy } from '../support/collections';
import { printFindings } from './findings';
import type { Output } from './output';

const SHOWN_OF_A_KIND = 3;

const SIDES: Readonly<Partial<Record<Finding['code'], string>>> = {
  'drift-missing': 'only in the entities',
  'drift-extra': 'only in the database',
  'drift-changed': 'different in the two',
};

/** A real database may differ in hundreds of ways, so a few of each kind stand for the rest. */
export function printRefusal(findings: readonly Finding[], config: Config, output: Output, asIs = false): void {
  const groups = groupBy(findings, headingOf);
  printFindings(groups.get(undefined) ?? [], output);
  groups.delete(undefined);
  for (const [heading, alike] of groups) {
    output.print(`\n${heading}: ${alike.length}`);
    const shown = alike.slice(0, SHOWN_OF_A_KIND);
    printFindings(
      shown.map((each) => briefly(each, each === shown.at(-1))),
      output,
    );
    if (alike.length > shown.length) output.print(`... and ${alike.length - shown.length} more, which --json lists.`);
  }
  output.print('\nThe database was not adopted. Nothing was written or recorded.');
  if (groups.size === 0) return;
  if (listPatchFiles(config.migrations).length > 0) {
    output.print(
      'The project has its baseline already, and all its databases share it. Only a first one can be --as-is.',
    );
  } else if (asIs) {
    output.print('These differences cannot be recorded. Mend them, or list the objects under "ignore" in the config.');
  } else {
    output.print('To adopt it as it is, and record these as known differences, run `orm-cli db:baseline --as-is`.');
  }
}

/** Findings of one kind have the same hint, and a definition may be a whole function. */
function briefly({ expected, found, hint, ...finding }: Finding, withHint: boolean): Finding {
  const [ours, theirs] = [expected, found].map((text) => text && abridged(text));
  return { ...finding, expected: ours, found: theirs, hint: withHint ? hint : undefined };
}

function headingOf({ code, object }: Finding): string | undefined {
  const side = SIDES[code];
  return side && object && `${KINDS[object.slice(0, object.indexOf(':')) as ObjectKind].label}, ${side}`;
}
