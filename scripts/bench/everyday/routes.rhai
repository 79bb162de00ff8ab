// Counts routes through a grid by recursion, with a memo that a closure holds.
let total = 0;
for round in 0..60 {
    let memo = #{};
    let routes = ();
    routes = |x, y| {
        if x == 0 || y == 0 { return 1; }
        let key = `${x},${y}`;
        if key !in memo {
            let count = routes.call(x - 1, y) + routes.call(x, y - 1);
            memo[key] = if (x * y + round) % 23 == 0 { 0 } else { count % 1000003 };
        }
        memo[key]
    };
    total += routes.call(50, 50);
}
print(total);
