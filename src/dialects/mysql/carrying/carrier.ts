import type { Carrier } from '../../shared/carrying/carrier';
import type { Connection } from '../../shared/connection/connection';
import { memberProbe, readMember, releaseMember, restoreMember, type MemberLoad } from './members';
import { programProbe, readProgram, restoreProgram, type ProgramLoad } from './programs';
import { nameBefore, named, subjectOf } from './subjects';
import { readTriggers, triggersQuery, type TriggersLoad } from './triggers';

export function mysqlCarrier(connection: Connection): Carrier<MemberLoad | ProgramLoad | TriggersLoad> {
  return {
    subjectOf,
    read(sql, pending) {
      const subject = named(sql);
      if (subject.kind === 'rows') return readTriggers(connection, nameBefore(pending, subject.owner));
      return subject.kind === 'column' || subject.kind === 'index'
        ? readMember(connection, subject)
        : readProgram(connection, subject);
    },
    release(load, statement) {
      if (load.kind === 'member') return { ...statement, sql: releaseMember(load, statement.sql) };
      return load.kind === 'triggers' ? { ...statement, before: load.drops } : statement;
    },
    async restore(load, statement) {
      if (load.kind === 'member') return { ...statement, sql: restoreMember(load, statement.sql) };
      // A run that died may have made some of them.
      if (load.kind === 'triggers') return { ...statement, after: [...load.drops, ...load.creations] };
      return restoreProgram(connection, load, statement);
    },
    async probe(sql) {
      const subject = named(sql);
      if (subject.kind === 'rows') return triggersQuery(subject.owner);
      return subject.kind === 'column' || subject.kind === 'index'
        ? memberProbe(subject, connection.dialect.name === 'mariadb')
        : programProbe(connection, subject);
    },
  };
}
