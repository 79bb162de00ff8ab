import { join } from "node:path";
import { type Args, Git, nulTerminated } from "../process/git.ts";

const NO_CONVERSION = "* -text -filter -ident -working-tree-encoding\n";

/**
 * Copies files to and from a repo's objects byte for byte. Git would convert line ends and run
 * filters, and only a git folder's own attributes outrank a work tree's, so it uses a scratch one.
 */
export class VerbatimStore {
  readonly #git: Git;
  readonly #gitDir: string;
  #indexCount = 0;

  private constructor(git: Git, scratch: string) {
    this.#git = git;
    this.#gitDir = join(scratch, ".git");
  }

  static async use<T>(git: Git, work: (store: VerbatimStore) => Promise<T>): Promise<T> {
    const [format] = await git.lines(["rev-parse", "--show-object-format"]);
    const scratch = git.disk.tree.makeTemporaryFolder();
    try {
      await git.run(["init", "--template=", `--object-format=${format}`, scratch.path]);
      git.disk.files.write(join(scratch.path, ".git", "info", "attributes"), NO_CONVERSION);
      return await work(new VerbatimStore(git, scratch.path));
    } finally {
      scratch.remove();
    }
  }

  /** Gives a tree that holds the files and links at `paths` in `folder`. */
  async save(folder: string, paths: readonly string[]): Promise<string> {
    const run = this.#runnerIn(folder);
    await run(["update-index", "--add", "-z", "--stdin"], nulTerminated(paths));
    return (await run(["write-tree"])).trim();
  }

  async restore(folder: string, tree: string): Promise<void> {
    const run = this.#runnerIn(folder);
    await run(["read-tree", tree]);
    await run(["checkout-index", "--all", "--force"]);
  }

  /** Runs git on `folder` with a new, empty index. */
  #runnerIn(folder: string): (args: Args, input?: string) => Promise<string> {
    const env = {
      GIT_DIR: this.#gitDir,
      GIT_INDEX_FILE: join(this.#gitDir, `index-${this.#indexCount++}`),
      GIT_OBJECT_DIRECTORY: join(this.#git.commonDir, "objects"),
      GIT_WORK_TREE: folder,
    };
    const git = new Git(this.#git.context, folder);
    const config = ["core.fsmonitor=", "core.protectNTFS=false"];
    return (args, input) => git.run(args, { env, input, config });
  }
}
