import { EventEmitter } from 'node:events';

export class OrderBook extends EventEmitter {
  #orders = new Map();
  #lastId = 0;

  find(id) {
    return this.#orders.get(id);
  }

  place(product, quantity, request) {
    this.#lastId++;
    const order = { id: this.#lastId, product: product.id, quantity, total: product.price * quantity };
    this.#orders.set(order.id, order);
    this.emit('order:placed', { request, order });
    return order;
  }

  cancel(order) {
    this.#orders.delete(order.id);
    this.emit('order:cancelled', { order });
  }
}
