import { EventEmitter } from 'node:events';

const LOW_STOCK = 10;
const DELIVERY = 100;

export class Inventory extends EventEmitter {
  products = [
    { id: 'sencha', price: 7, stock: 100 },
    { id: 'assam', price: 5, stock: 100 },
    { id: 'oolong', price: 9, stock: 12 },
  ];

  constructor(orders) {
    super();
    orders.on('order:placed', this.reserve.bind(this));
    orders.on('order:cancelled', ({ order }) => {
      this.find(order.product).stock += order.quantity;
    });
    this.on('stock:low', this.reorder);
  }

  find(id) {
    return this.products.find((product) => product.id === id);
  }

  reserve({ order }) {
    const product = this.find(order.product);
    product.stock -= order.quantity;
    if (product.stock < LOW_STOCK) this.emit('stock:low', product);
  }

  reorder(product) {
    product.stock += DELIVERY;
  }
}
