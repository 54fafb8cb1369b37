import { Column, PrimaryGeneratedColumn, Table } from 'orm-cli';

@Table({ name: 'users' })
export class User {
  @PrimaryGeneratedColumn({ type: 'INTEGER' })
  id!: number;

  @Column({ options: { dataType: 'VARCHAR', length: 255, nullable: false, unique: true } })
  email!: string;

  @Column({ options: { dataType: 'VARCHAR', length: 100 } })
  name!: string | null;

  @Column({ name: 'created_at', options: { dataType: 'TIMESTAMP', nullable: false, defaultValue: 'CURRENT_TIMESTAMP' } })
  createdAt!: Date;
}
