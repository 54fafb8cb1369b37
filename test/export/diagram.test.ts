import fc from 'fast-check';
import { diagramOf } from '../../src/export/diagram/diagram';
import { layOut } from '../../src/export/diagram/layout';
import { mermaidOf } from '../../src/export/diagram/mermaid';
import { svgOf } from '../../src/export/diagram/svg';
import { EMPTY_INGOT } from '../../src/ingot/ingot';

const column = (name, nullable = false, type = { name: 'integer' }) => ({ name, nullable, type });
const refer = (name, table) => ({ name, columns: [name], references: { name: table }, referencedColumns: ['id'] });
const table = (name, columns = [], members = {}) => ({
  name,
  columns: [column('id'), ...columns],
  primaryKey: { name: 'key', columns: ['id'] },
  ...{ uniques: [], checks: [], foreignKeys: [], indexes: [], triggers: [] },
  ...members,
});
const diagram = (...tables) => diagramOf({ ...EMPTY_INGOT, tables });
const uniqueIndex = (name, where?) => ({ name, parts: [{ column: name }], unique: true, where });

const people = diagram(
  table('people', [column('boss_id', true)], { foreignKeys: [refer('boss_id', 'people')] }),
  table('passports', [column('person_id')], {
    foreignKeys: [refer('person_id', 'people')],
    indexes: [uniqueIndex('person_id')],
  }),
  table('phones', [column('person_id'), column('area_id')], {
    foreignKeys: [refer('person_id', 'people'), refer('area_id', 'ignored')],
    indexes: [uniqueIndex('person_id', 'area_id > 0')],
  }),
);

describe('mermaid', () => {
  it('shows keys and cardinalities', () => {
    expect(mermaidOf(people)).toBe(`erDiagram
  people {
    integer id PK
    integer boss_id FK
  }
  passports {
    integer id PK
    integer person_id FK, UK
  }
  phones {
    integer id PK
    integer person_id FK
    integer area_id FK
  }
  people |o--o{ people : "boss_id"
  people ||--o| passports : "person_id"
  people ||--o{ phones : "person_id"
`);
  });

  it.each([
    ['class', '"class" {', 'integer class'],
    ['pk', 'pk {', 'integer _pk "pk"'],
    ['2nd try', '"2nd try" {', 'integer _2nd_try "2nd try"'],
    ['<b>"', '"#60;b#62;#34;" {', 'integer x_b__ "#60;b#62;#34;"'],
    ['a\n%%', '"a#10;#37;#37;" {', 'integer a___ "a#10;#37;#37;"'],
    ['direction LR', '"direction#32;LR" {', 'integer direction_LR "direction#32;LR"'],
    ['größe', '"größe" {', 'integer größe'],
  ])('keeps the name %j as text', (name, heading, row) => {
    const lines = mermaidOf(diagram(table(name, [column(name)]))).split('\n');
    expect([lines[1].trim(), lines[3].trim()]).toEqual([heading, row]);
  });
});

describe('svg', () => {
  it('draws each table with its keys, and each foreign key with a mark at both ends', async () => {
    const svg = await svgOf(people);
    const links = svg.split('\n').filter((line) => line.startsWith('<g class="link"'));
    expect(links.map((link) => link.match(/(?<=<title>).*(?=<\/title>)|(?<=class=")(?:one|zero\w+)/g))).toEqual([
      ['people (boss_id) → people (id)', 'zeroOrMany', 'zeroOrOne'],
      ['passports (person_id) → people (id)', 'one', 'zeroOrOne'],
      ['phones (person_id) → people (id)', 'one', 'zeroOrMany'],
    ]);
    expect(svg.match(/(?<=class="keys"[^>]*>)[^<]+/g)).toEqual(['PK', 'FK', 'PK', 'FK UK', 'PK', 'FK', 'FK']);
  });

  it('keeps awkward names as text', async () => {
    const name = `<script>"&\\N\u0001`;
    const svg = await svgOf(diagram(table(name, [column(name)], { foreignKeys: [refer(name, name)] })));
    expect(svg).not.toContain('<script');
    expect(svg.split('&#60;script&#62;&#34;&#38;\\N\ufffd')).toHaveLength(6);
  });

  it('draws an empty schema', async () => {
    expect(await svgOf(diagram())).toMatch(/^<svg [^>]*width="\d+" height="\d+"/);
  });

  it('names the parent beside a foreign key in a crowd only', async () => {
    const children = Array.from({ length: 30 }, (_, i) =>
      table(`t${i}`, [column('owner_id')], { foreignKeys: [refer('owner_id', 'owners')] }),
    );
    expect(await svgOf(diagram(table('owners'), ...children))).toContain('>→ owners<');
    expect(await svgOf(diagram(table('owners'), children[0]))).not.toContain('>→ owners<');
  });

  it('keeps boxes apart and inside the picture, whatever refers to what', async () => {
    const schemas = fc.array(fc.array(fc.nat(), { maxLength: 3 }), { minLength: 1, maxLength: 40, size: 'max' });
    const property = fc.asyncProperty(schemas, async (parents) => {
      const tables = parents.map((list, i) => {
        const foreignKeys = list.map((parent, n) => refer(`r${n}`, `t${parent % parents.length}`));
        return table(
          `t${i}`,
          foreignKeys.map(({ name }, n) => column(name, n === 1)),
          { foreignKeys },
        );
      });
      const { boxes, links, width, height } = await layOut(diagram(...tables));
      const overlap = (a, b) =>
        a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
      expect(boxes).toHaveLength(tables.length);
      expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
      expect(boxes.filter((a) => a.x < 0 || a.y < -1 || a.x + a.width > width || a.y + a.height > height + 1)).toEqual(
        [],
      );
      expect(links.map(({ controls }) => controls.length % 3)).toEqual(parents.flat().map(() => 2));
    });
    await fc.assert(property, { seed: 6, numRuns: 30 });
  });
});
