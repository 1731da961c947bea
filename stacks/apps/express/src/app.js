import express from 'express';
import { Inventory } from './inventory.js';
import { OrderBook } from './order-book.js';

export function createApp() {
  const orders = new OrderBook();
  const inventory = new Inventory(orders);
  const stats = { served: 0, revenue: 0 };

  orders.on('order:placed', ({ order }) => {
    stats.revenue += order.total;
  });
  orders.on('order:cancelled', function refund({ order }) {
    stats.revenue -= order.total;
  });

  const app = express();
  app.use(express.json());
  app.use(function countRequest(_request, response, next) {
    response.on('finish', () => stats.served++);
    next();
  });

  app.get('/products', (_request, response) => response.json(inventory.products));
  app.get('/stats', (_request, response) => response.json(stats));

  app.post('/orders', (request, response) => {
    const product = inventory.find(request.body?.product);
    if (!product) return response.status(422).json({ error: 'No such product' });
    response.status(201).json(orders.place(product, request.body.quantity ?? 1, request));
  });

  app.param('id', (request, response, next, id) => {
    request.order = orders.find(Number(id));
    if (!request.order) return response.status(404).json({ error: 'No such order' });
    next();
  });
  app.get('/orders/:id', (request, response) => response.json(request.order));
  app.delete('/orders/:id', (request, response) => {
    orders.cancel(request.order);
    response.status(204).end();
  });
  return app;
}
