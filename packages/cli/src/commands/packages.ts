import { BUILT_IN_PACKAGES } from "@rhaikit/distribution/packages";
import { ownManifest } from "../manifest.ts";
import { openSession } from "../session/session.ts";
import { stdout } from "../terminal/output.ts";
import { columns } from "../terminal/words.ts";
import { RhaikitCommand } from "./base.ts";
import { packageFlags, sessionOptions } from "./flags.ts";

export class Packages extends RhaikitCommand {
  static override summary = "List the loaded packages, with version and origin.";
  static override description = "Where two define the same overload, the one further down wins.";
  static override usage = "packages [FLAGS]";
  static override examples = ["rhaikit packages", "rhaikit packages --package ./tools.js"];
  static override flags = packageFlags;

  async run(): Promise<void> {
    const { flags } = await this.commandLine(Packages.flags);
    const { packages } = await openSession(sessionOptions(flags));
    const own = ownManifest().version;
    const builtIn = ["standard", ...BUILT_IN_PACKAGES.map(({ name }) => name)];
    stdout.write(
      columns([
        ["PACKAGE", "VERSION", "ORIGIN"],
        ...builtIn.map((name) => [name, own, "built in"]),
        ...packages.map(({ name, version = "-", origin }) => [name, version, origin]),
      ]),
    );
  }
}
