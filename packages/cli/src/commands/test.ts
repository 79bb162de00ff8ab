import { Args, Flags } from "@oclif/core";
import { RhaikitCommand } from "./base.ts";
import { sessionFlags, sessionOptions } from "./flags.ts";

export class Test extends RhaikitCommand {
  static override summary = "Run the test_* functions and doc-comment examples of scripts.";
  static override description = "Limits apply to each test. Finding no test is a failure.";
  static override usage = "test [FLAGS] [PATH...]";
  static override examples = [
    "rhaikit test tests",
    "rhaikit test --filter parse --junit report.xml lib.rhai",
  ];
  static override strict = false;
  static override args = {
    path: Args.string({ description: "Scripts or folders; the working folder if none." }),
  };
  static override flags = {
    filter: Flags.string({ helpValue: "TEXT", summary: "Run only the tests whose names contain this." }),
    junit: Flags.string({ helpValue: "FILE", summary: "Also write the results as JUnit XML." }),
    ...sessionFlags,
  };

  async run(): Promise<void> {
    const { flags, operands } = await this.commandLine(Test.flags);
    const { filter, junit } = flags;
    const { testScripts } = await import("../tools/test.ts");
    await testScripts(operands.length > 0 ? operands : ["."], { ...sessionOptions(flags), filter, junit });
  }
}
