function exchange(heap, a, b) {
  const held = heap[a];
  heap[a] = heap[b];
  heap[b] = held;
}

function enqueue(heap, job) {
  for (let at = heap.push(job) - 1; at > 0 && heap[(at - 1) >> 1].due > heap[at].due; at = (at - 1) >> 1)
    exchange(heap, at, (at - 1) >> 1);
}

function dequeue(heap) {
  exchange(heap, 0, heap.length - 1);
  const first = heap.pop();
  for (let at = 0; ; ) {
    let least = at;
    for (const child of [2 * at + 1, 2 * at + 2]) {
      if (child < heap.length && heap[child].due < heap[least].due) least = child;
    }
    if (least === at) return first;
    exchange(heap, at, least);
    at = least;
  }
}

export default function () {
  const state = { heap: [], runs: 0 };
  for (let id = 0; id < 500; id++) enqueue(state.heap, { id, due: (id * 37) % 501, every: 3 + (id % 17) });
  for (let step = 0; step < 100000; step++) {
    const job = dequeue(state.heap);
    state.runs += job.id % 3;
    job.due += job.every;
    enqueue(state.heap, job);
  }
  return `${state.runs}`;
}
