import { Column, PrimaryGeneratedColumn, Table } from 'orm-cli';

@Table({ name: 'users' })
export class User {
  @PrimaryGeneratedColumn({ type: 'INTEGER' })
  id!: number;

  @Column({ options: { dataType: 'VARCHAR', length: 40, nullable: false } })
  name!: string;
}
