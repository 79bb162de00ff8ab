import { World } from "./world.ts";

/** A project with the submodule `lib`, checked out in both clones. */
export function withSubmodule(settings = {}) {
  const world = new World().configure({ "protocol.file.allow": "always", ...settings });
  const library = world.project("library");
  const { ours, theirs, remote } = world.project();
  theirs.git("submodule", "add", library.remote.path, "lib");
  theirs.publish({});
  ours.git("pull");
  ours.git("submodule", "update", "--init");
  /** The colleague publishes a newer commit of the library. */
  const bump = () => {
    library.theirs.publish({ "c.txt": library.theirs.head });
    world.folder("theirs/app/lib").git("pull");
    theirs.publish({});
  };
  return { world, library, ours, theirs, remote, bump, inner: world.folder("tree/app/lib") };
}
