// A system of differential equations: an epidemic among the susceptible, infected and recovered.
let contact = 0.3;
let recovery = 0.1;
let start = [0.999, 0.001, 0.0];

let slopes = |day, shares| {
    let infections = contact * shares[0] * shares[1];
    let recoveries = recovery * shares[1];
    [-infections, infections - recoveries, recoveries]
};

let days = linspace(0, 300, 301);
let solution = ode45(slopes, days, start, #{ rtol: 1e-9, atol: 1e-12 });
let infected = column(solution.y, 1);

for day in range(0, 121, 20) {
    print(format("day {:>3}: {:>5.1%} infected", day, infected[day]));
}
print(format("The peak is {:.1%}, on day {}.", max(infected), argmax(infected)));

// Theory gives the share that escapes as the root of an equation, which checks the solver.
let reproduction = contact / recovery;
let escaped = fzero(|s| s - start[0] * exp(-reproduction * (1.0 - s)), [0, 0.5]);
assert_approx_eq(solution.y[-1][0], escaped, 1e-6);
print(format("{:.1%} are never infected.", escaped));
