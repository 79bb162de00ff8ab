#!/usr/bin/env rhaikit
import "demo/services" as demo;

let opts = parse_args(#{
    about: "Asks many URLs at once, and exits with 1 unless all are healthy.",
    flags: #{
        jobs: #{ short: "j", fallback: 32, help: "Requests at once" },
        timeout: #{ fallback: 10.0, help: "Seconds for each attempt" },
        retries: #{ fallback: 2 },
    },
    args: [#{ name: "urls", rest: true, help: "A demo unless given" }],
});
let urls = if opts.urls.is_empty() { demo::launch() } else { opts.urls };

fn check(url, limits) {
    let start = timestamp();
    let problem = "";
    try {
        http_get(url, limits);
    } catch (error) {
        problem = error.lines()[0];
    }
    #{ url: url, ms: to_int(start.elapsed * 1000.0), problem: problem }
}

let limits = #{ timeout: opts.timeout, retries: opts.retries };
let checks = urls.parallel_map(|url| check(url, limits), #{ jobs: opts.jobs });
print(table(checks).select(["url", "ms", "problem"]).to_markdown());
exit(if checks.all(|row| row.problem == "") { 0 } else { 1 });
