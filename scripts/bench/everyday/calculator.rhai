// Evaluates postfix expressions through a table of closures, and counts those that fail.
let operators = #{ "+": |a, b| a + b, "-": |a, b| a - b, "*": |a, b| a * b, "/": |a, b| a / b };
let total = 0;
let failures = 0;
for n in 0..60000 {
    try {
        let stack = [];
        for token in `${n} 3 + ${n % 5} / 7 * ${if n % 11 == 0 { "+" } else { "2 -" }}`.split(" ") {
            if token in operators {
                if stack.len() < 2 { throw "too few operands"; }
                let right = stack.pop();
                stack.push(operators[token].call(stack.pop(), right));
            } else {
                stack.push(parse_int(token));
            }
        }
        total += stack[0];
    } catch {
        failures += 1;
    }
}
print(`${total} ${failures}`);
