#!/usr/bin/env rhaikit

fn demo_folder() {
    import "demo/repos" as demo;
    demo::add_history(demo::create())
}

let opts = parse_args(#{
    about: "Counts the commits of the last twelve weeks in every repo of a folder, and finds the trend.",
    args: [
        #{ name: "folder", required: false, help: "Where the repos are; a demo unless given" },
        #{ name: "chart", required: false, help: "A .svg, .png or .html file for the chart" },
    ],
});

const WEEKS = 12;
const SECONDS_PER_WEEK = 7 * 24 * 60 * 60;

let folder = opts.folder ?? demo_folder();
let today = now();
let per_week = [0].repeat(WEEKS);

let commits = [];
for repo in new(folder).get("*") {
    for commit in repo.log(#{ since: today.plus(#{ days: -7 * WEEKS }) }) {
        // A rebased commit can have been written long before it was committed.
        let weeks_ago = max(0, to_int((today - parse_date(commit.date)) / SECONDS_PER_WEEK));
        if weeks_ago < WEEKS {
            per_week[WEEKS - 1 - weeks_ago] += 1;
            commits.push([repo.name, commit.email, weeks_ago]);
        }
    }
}
if commits.is_empty() {
    print(`No commits in the last ${WEEKS} weeks under ${folder}.`);
    exit();
}

let by_repo = table(["repo", "email", "weeks_ago"], commits).group_by("repo").agg([
    ["commits", "email", "count"],
    ["authors", "email", "n_unique"],
    ["active weeks", "weeks_ago", "n_unique"],
]);
print(by_repo.sort_by("commits", #{ descending: true }));

let weeks = per_week.map(|count, index| index + 1 - WEEKS);
let trend = fitlm(weeks, per_week);
print(`Commits a week: mean ${round(mean(per_week), 2)}, median ${median(per_week)}, most ${max(per_week)}`);
print(`Trend: ${round(trend.coefficients[1], 2)} a week, give or take ${round(trend.standard_errors[1], 2)}`);

let chart = plot_bar(weeks, per_week)
    .title("Commits per week")
    .x_label("weeks from now")
    .y_label("commits");
print(chart);
if opts.chart != () {
    chart.save(opts.chart);
}
