// Runs jobs from a binary heap of records, which methods change through `this`.
fn enqueue(job) {
    this.push(job);
    let at = this.len() - 1;
    while at > 0 && this[(at - 1) / 2].due > this[at].due {
        this.exchange(at, (at - 1) / 2);
        at = (at - 1) / 2;
    }
}

fn exchange(a, b) {
    let held = this[a];
    this[a] = this[b];
    this[b] = held;
}

fn dequeue() {
    this.exchange(0, this.len() - 1);
    let first = this.pop();
    let at = 0;
    loop {
        let least = at;
        for child in [2 * at + 1, 2 * at + 2] {
            if child < this.len() && this[child].due < this[least].due {
                least = child;
            }
        }
        if least == at { return first; }
        this.exchange(at, least);
        at = least;
    }
}

let state = #{ heap: [], runs: 0 };
for id in 0..500 {
    state.heap.enqueue(#{ id: id, due: id * 37 % 501, every: 3 + id % 17 });
}
for step in 0..100000 {
    let job = state.heap.dequeue();
    state.runs += job.id % 3;
    job.due += job.every;
    state.heap.enqueue(job);
}
print(state.runs);
