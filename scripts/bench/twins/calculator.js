function divide(a, b) {
  if (b === 0) throw "division by zero";
  return Math.trunc(a / b);
}

const OPERATORS = new Map(
  Object.entries({ "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": divide }),
);

export default function () {
  let total = 0;
  let failures = 0;
  for (let n = 0; n < 60000; n++) {
    try {
      const stack = [];
      for (const token of `${n} 3 + ${n % 5} / 7 * ${n % 11 === 0 ? "+" : "2 -"}`.split(" ")) {
        if (OPERATORS.has(token)) {
          if (stack.length < 2) throw "too few operands";
          const right = stack.pop();
          stack.push(OPERATORS.get(token)(stack.pop(), right));
        } else {
          stack.push(Number(token));
        }
      }
      total += stack[0];
    } catch {
      failures++;
    }
  }
  return `${total} ${failures}`;
}
