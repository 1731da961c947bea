/** The 10-field payload of every benchmark. */
export const order = (id) => ({
  id,
  customerId: 'Customer1',
  tickerSymbol: 'FundB',
  side: 'buy',
  units: 100,
  price: 61.49,
  currency: 'USD',
  placedAt: 1_790_000_000_000 + id,
  urgent: false,
  note: 'Rebalance for the quarter',
});
