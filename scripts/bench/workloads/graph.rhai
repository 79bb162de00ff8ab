// Shortest paths with a binary heap, then a breadth-first search with a queue.
fn heap_push(item) {
    this.push(item);
    let i = this.len() - 1;
    while i > 0 {
        let parent = (i - 1) / 2;
        if this[parent][0] <= this[i][0] { break; }
        let moved = this[parent];
        this[parent] = this[i];
        this[i] = moved;
        i = parent;
    }
}

fn heap_pop() {
    let top = this[0];
    let last = this.pop();
    if this.is_empty() { return top; }
    let i = 0;
    loop {
        let child = 2 * i + 1;
        if child >= this.len() { break; }
        if child + 1 < this.len() && this[child + 1][0] < this[child][0] {
            child += 1;
        }
        if last[0] <= this[child][0] { break; }
        this[i] = this[child];
        i = child;
    }
    this[i] = last;
    top
}

let n = 60_000;
let edges = [];
for node in 0..n {
    edges.push([]);
    for k in 1..=5 {
        edges[node].push(#{ to: (node * k * 7 + k * k) % n, cost: (node + k * 13) % 29 + 1 });
    }
}
let best = [];
best.pad(n, 1 << 30);
best[0] = 0;
let heap = [[0, 0]];
while !heap.is_empty() {
    let entry = heap.heap_pop();
    if entry[0] > best[entry[1]] { continue; }
    for edge in edges[entry[1]] {
        let cost = entry[0] + edge.cost;
        if cost < best[edge.to] {
            best[edge.to] = cost;
            heap.heap_push([cost, edge.to]);
        }
    }
}
let hops = #{ "0": 0 };
let queue = [0];
while queue.len() > 0 {
    let node = queue.shift();
    for edge in edges[node] {
        let key = edge.to.to_string();
        if key !in hops {
            hops[key] = hops[`${node}`] + 1;
            queue.push(edge.to);
        }
    }
}
print(`${best.reduce(|sum, cost| sum + cost, 0)} ${hops.len()}`);
