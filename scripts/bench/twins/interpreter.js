const LISTING =
  "load sum,push 31,mul,load i,add,push 1000003,mod,store sum,load i,push 1,add,store i,load i,push 150000,less,jump_if 0";

function step(machine, { op, arg }) {
  const { stack, names } = machine;
  if (op === "push") stack.push(arg);
  else if (op === "load") stack.push(names.get(arg));
  else if (op === "store") names.set(arg, stack.pop());
  else if (op === "jump_if") machine.next = stack.pop() ? arg : machine.next;
  else {
    const b = stack.pop();
    const a = stack.pop();
    stack.push(op === "add" ? a + b : op === "mul" ? a * b : op === "mod" ? a % b : a < b);
  }
}

export default () => {
  const program = LISTING.split(",").map((line) => {
    const [op, arg] = line.split(" ");
    return { op, arg: op === "push" || op === "jump_if" ? Number(arg) : arg };
  });
  const machine = { stack: [], names: new Map().set("sum", 0).set("i", 0), next: 0 };
  while (machine.next < program.length) step(machine, program[machine.next++]);
  return `${machine.names.get("sum")}`;
};
