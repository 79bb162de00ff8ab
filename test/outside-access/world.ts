import * as fs from "node:fs";
import { createEngine, type HostOptions, Scope } from "rhaikit";
import { World } from "../../packages/git/test/support/world.ts";
import { serve } from "../../packages/host/test/support.ts";
import { PRELUDE } from "./calls.ts";

/** Files, a repo with its remote, and a server: all that the calls name. */
export async function prepare() {
  const world = new World();
  const { ours, theirs, remote } = world.project();
  theirs.publish({ "c.txt": "" });
  ours.commit({ "d.txt": "" }).write({ "a.txt": "edited" });
  world.write({
    "sample.txt": "a sample",
    "sample.csv": "n\n1\n",
    "sample.json": '{"sample": 1}',
    "sample.toml": "sample = 1\n",
    "sample.yaml": "sample: 1\n",
    "folder/inner/file": "",
  });
  fs.mkdirSync(world.at("empty"));
  const requests: string[] = [];
  const server = await serve((request, response) => {
    requests.push(String(request.method));
    response.end("{}");
  });

  const nowhere = { write() {} };
  const options: HostOptions = { cwd: world.path, env: world.env, stdout: nowhere, stderr: nowhere };
  const engine = await createEngine(options);
  const constants = { server, remote: `file://${remote.path}` };
  const scope = new Scope(constants);
  await engine.runAsync(`archive_create("sample.tar", "folder"); ${PRELUDE}`, scope);
  requests.length = 0;
  return { world, engine, scope, options, constants, requests };
}
