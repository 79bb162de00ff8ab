function heapPush(heap, item) {
  let i = heap.push(item) - 1;
  while (i > 0) {
    const parent = (i - 1) >> 1;
    if (heap[parent][0] <= heap[i][0]) break;
    heap[i] = heap[parent];
    heap[parent] = item;
    i = parent;
  }
}

function heapPop(heap) {
  const top = heap[0];
  const last = heap.pop();
  if (heap.length === 0) return top;
  let i = 0;
  for (let child = 1; child < heap.length; child = 2 * i + 1) {
    if (child + 1 < heap.length && heap[child + 1][0] < heap[child][0]) child++;
    if (last[0] <= heap[child][0]) break;
    heap[i] = heap[child];
    i = child;
  }
  heap[i] = last;
  return top;
}

export default () => {
  const n = 60_000;
  const edges = Array.from({ length: n }, (_, node) =>
    [1, 2, 3, 4, 5].map((k) => ({ to: (node * k * 7 + k * k) % n, cost: ((node + k * 13) % 29) + 1 })),
  );
  const best = Array(n).fill(1 << 30);
  best[0] = 0;
  const heap = [[0, 0]];
  while (heap.length > 0) {
    const entry = heapPop(heap);
    if (entry[0] > best[entry[1]]) continue;
    for (const edge of edges[entry[1]]) {
      const cost = entry[0] + edge.cost;
      if (cost >= best[edge.to]) continue;
      best[edge.to] = cost;
      heapPush(heap, [cost, edge.to]);
    }
  }
  const hops = new Map([["0", 0]]);
  const queue = [0];
  while (queue.length > 0) {
    const node = queue.shift();
    for (const edge of edges[node]) {
      const key = `${edge.to}`;
      if (hops.has(key)) continue;
      hops.set(key, hops.get(`${node}`) + 1);
      queue.push(edge.to);
    }
  }
  return `${best.reduce((sum, cost) => sum + cost, 0)} ${hops.size}`;
};
