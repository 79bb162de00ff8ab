//! Services on this machine for the health check to ask when it is given none.

const SERVER = `
    let isWarm = false;
    const server = require("node:http").createServer((request, response) => {
        if (request.url === "/search" && !isWarm) response.statusCode = 503;
        isWarm ||= request.url === "/search";
        setTimeout(() => response.end(), 100);
    });
    server.listen(0, "127.0.0.1", () => console.log("port " + server.address().port));
`;

/// Gives their URLs. One fails at first, as a service that is starting does. They end with the run.
fn launch() {
    let server = run(["node", "--eval", global::SERVER]).silent().start();
    let port = server.wait_for_line("^port ").split()[1];
    ["api", "search", "web"].map(|name| `http://127.0.0.1:${port}/${name}`)
}
