// A stack machine, whose instructions are maps and whose state is `this`.
fn step(instruction) {
    switch instruction.op {
        "push" => this.stack.push(instruction.arg),
        "load" => this.stack.push(this.names[instruction.arg]),
        "store" => this.names[instruction.arg] = this.stack.pop(),
        "add" => {
            let b = this.stack.pop();
            this.stack[-1] += b;
        }
        "mul" => {
            let b = this.stack.pop();
            this.stack[-1] *= b;
        }
        "mod" => {
            let b = this.stack.pop();
            this.stack[-1] %= b;
        }
        "less" => {
            let b = this.stack.pop();
            let a = this.stack.pop();
            this.stack.push(a < b);
        }
        "jump_if" => if this.stack.pop() {
            this.next = instruction.arg;
        },
    }
}

let listing = "load sum,push 31,mul,load i,add,push 1000003,mod,store sum,load i,push 1,add,store i,load i,push 150000,less,jump_if 0";
let program = listing.split(",").map(|line| {
    let parts = line.split(" ");
    let arg = parts.get(1);
    #{ op: parts[0], arg: if parts[0] in ["push", "jump_if"] { parse_int(arg) } else { arg } }
});
let machine = #{ stack: [], names: #{ sum: 0, i: 0 }, next: 0 };
while machine.next < program.len() {
    let instruction = program[machine.next];
    machine.next += 1;
    machine.step(instruction);
}
print(machine.names.sum);
