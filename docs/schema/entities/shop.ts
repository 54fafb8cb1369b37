import { Column, ForeignKey, Index, PrimaryGeneratedColumn, Table } from 'orm-cli';

@Table({ name: 'customers' })
export class Customer {
  @PrimaryGeneratedColumn({ type: 'BIGINT' })
  id!: string;

  @Column({ options: { dataType: 'TEXT', nullable: false, unique: true } })
  email!: string;

  @Column({ options: { dataType: 'TEXT' } })
  name!: string | null;
}

@Table({ name: 'categories', options: { underscored: true } })
export class Category {
  @PrimaryGeneratedColumn()
  id!: number;

  @Column({ options: { dataType: 'TEXT', nullable: false, unique: true } })
  name!: string;

  @Index()
  @ForeignKey({ table: () => Category })
  @Column({ options: { dataType: 'INTEGER' } })
  parentId!: number | null;
}

@Table({ name: 'products', options: { underscored: true } })
export class Product {
  @PrimaryGeneratedColumn({ type: 'BIGINT' })
  id!: string;

  @Index()
  @ForeignKey({ table: () => Category })
  @Column({ options: { dataType: 'INTEGER', nullable: false } })
  categoryId!: number;

  @Column({ options: { dataType: 'VARCHAR', length: 32, nullable: false, unique: true } })
  sku!: string;

  @Column({ options: { dataType: 'NUMERIC', precision: 10, scale: 2, nullable: false } })
  price!: string;
}

@Table({ name: 'orders', options: { underscored: true } })
export class Order {
  @PrimaryGeneratedColumn({ type: 'BIGINT' })
  id!: string;

  @Index()
  @ForeignKey({ table: () => Customer })
  @Column({ options: { dataType: 'BIGINT', nullable: false } })
  customerId!: string;

  @Column({ options: { dataType: 'ENUM', enumName: 'order_state', values: ['open', 'paid', 'sent'], nullable: false } })
  state!: 'open' | 'paid' | 'sent';

  @Column({ options: { dataType: 'TIMESTAMPTZ', nullable: false, defaultValue: 'CURRENT_TIMESTAMP' } })
  placedAt!: Date;
}

@Table({ name: 'order_lines', options: { underscored: true, primaryKeys: ['orderId', 'productId'] } })
export class OrderLine {
  @ForeignKey({ table: () => Order, onDelete: 'CASCADE' })
  @Column({ options: { dataType: 'BIGINT' } })
  orderId!: string;

  @Index()
  @ForeignKey({ table: () => Product })
  @Column({ options: { dataType: 'BIGINT' } })
  productId!: string;

  @Column({ options: { dataType: 'INTEGER', nullable: false, check: 'quantity > 0' } })
  quantity!: number;
}

@Table({ name: 'invoices', options: { underscored: true } })
export class Invoice {
  @PrimaryGeneratedColumn({ type: 'BIGINT' })
  id!: string;

  @ForeignKey({ table: () => Order })
  @Column({ options: { dataType: 'BIGINT', nullable: false, unique: true } })
  orderId!: string;

  @Column({ options: { dataType: 'DATE' } })
  paidOn!: Date | null;
}
