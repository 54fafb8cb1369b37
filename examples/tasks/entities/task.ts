import { Column, ForeignKey, Index, PrimaryGeneratedColumn, Table } from 'orm-cli';

@Index({ columns: ['userId'] })
@Table({ name: 'tasks' })
export class Task {
  @PrimaryGeneratedColumn({ type: 'INTEGER' })
  id!: number;

  @Column({ options: { dataType: 'TEXT', nullable: false } })
  title!: string;

  @Column({ options: { dataType: 'BOOLEAN', nullable: false, defaultValue: false } })
  done!: boolean;

  @ForeignKey({ table: 'users', key: 'id', onDelete: 'CASCADE' })
  @Column({ name: 'user_id', options: { dataType: 'INTEGER', nullable: false } })
  userId!: number;
}
