export default () => {
  const orders = Array.from({ length: 20_000 }, (_, id) => ({
    id,
    units: (id * 7919) % 101,
    price: (id % 97) + 0.25,
  }));
  let revenue = 0;
  for (let minimum = 0; minimum < 25; minimum++) {
    const totals = orders.filter((order) => order.units > minimum).map((order) => order.price * order.units);
    totals.sort((a, b) => (a < b ? -1 : a > b ? 1 : 0));
    revenue += totals.reduce((sum, total) => sum + total, 0);
  }
  return `${revenue}`;
};
