import { parseDatabaseUrl } from '../../src/dialects/shared/connection/url';
import { expandVariables } from '../../src/support/environment';
import { Project } from '../support';

function read(dotEnv, text = '${ORM_VALUE}') {
  const project = new Project();
  project.write('.env', dotEnv);
  return expandVariables(text, { root: project.dir });
}

const TEXT = '# ours\nFIRST=1\nORM_VALUE=crème\nLAST=2\n';

test.each([
  ['a byte-order mark', '\ufeffORM_VALUE=crème'],
  ['CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['a line of spaces', 'FIRST=1\n   \nORM_VALUE=crème'],
  ['indentation and spaces', '  # ours\n\tORM_VALUE = crème  \n'],
  ['lines that assign nothing', "[database]\nit's ours\nORM_VALUE=crème"],
  ['an empty value before', 'FIRST=\nORM_VALUE=crème'],
  ['export', 'export ORM_VALUE=crème'],
  ['a colon', 'ORM_VALUE: crème'],
  ['quotes and a comment', `ORM_VALUE='crème' # it's "ours"`],
  ['a comment after the value', 'ORM_VALUE=crème # ours'],
  ['an earlier value', 'ORM_VALUE=old\n#ORM_VALUE=older\nORM_VALUE=crème'],
  ['a key of several lines after', 'ORM_VALUE=crème\nKEY="one\nORM_VALUE=two\nthree"'],
  ['a comment in a legacy code page', Buffer.concat([Buffer.from('# café\n', 'latin1'), Buffer.from(TEXT)])],
])('reads a .env with %s', (_, content) => {
  expect(read(content)).toBe('crème');
});

test.each([
  ['postgres://me:12#34@host/db', 'postgres://me:12#34@host/db'],
  ['"a # b"', 'a # b'],
  ['a=b==', 'a=b=='],
  [' # none', ''],
  ['"one\\ntwo \\"2\\""', 'one\ntwo "2"'],
  ["'C:\\new'", 'C:\\new'],
  ['pa$$word$&', 'pa$$word$&'],
])('reads the value %s', (written, value) => {
  expect(read(`ORM_VALUE=${written}\n`)).toBe(value);
});

const chain = Array.from({ length: 9 }, (_, index) => `ORM_${index}=\${ORM_${index + 1}}`).join('\n');

test.each([
  ['a value in a legacy code page', Buffer.from(TEXT, 'latin1'), /legacy code page/],
  ['a line appended as UTF-16', Buffer.concat([Buffer.from('A=1\n'), Buffer.from('B=2', 'utf16le')]), /part UTF-16/],
  ['a name in another case', 'orm_value=1', /not set. Did you mean "orm_value"/],
  ['a fallback', 'ORM_VALUE=${ORM_OTHER:-secret}', /^the variable ORM_OTHER is written with a fallback[^$]*$/],
  ['a long chain', `ORM_VALUE=\${ORM_0}\n${chain}`, /more than 8 references deep/],
  ['a huge file', '#'.repeat((1 << 20) + 1), /larger than 1 MiB/],
])('refuses %s', (_, content, message) => {
  expect(() => read(content)).toThrow(message);
});

test.each([
  ['$DATABASE_URL', /written \$\{NAME\}/],
  ['"postgres://host/db"', /starts with a quote/],
  ['jdbc:postgresql://host/db', /jdbc/],
])('says what is wrong with the URL %s', (url, message) => {
  expect(() => parseDatabaseUrl(url)).toThrow(message);
});
