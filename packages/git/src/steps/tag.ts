import { Problem } from "../errors.ts";
import { hasRef, requireCommit } from "../queries/revisions.ts";
import { checkMessage, checkName, checkRevisions } from "../validate.ts";
import { messageInput, VERBATIM_MESSAGE } from "./commit.ts";
import type { Plan } from "./plan.ts";

export interface TagOptions {
  /** Makes it an annotated tag. */
  message?: string;
  /** What to tag; HEAD unless given. */
  at?: string;
}

export function planCreateTag(name: string, { message, at = "HEAD" }: TagOptions): Plan {
  checkName("tag", name);
  checkRevisions(at);
  if (message !== undefined) checkMessage(message);
  return {
    summary: `create the tag ${name}`,
    async perform(git) {
      const commit = await requireCommit(git, at);
      // Under tag.gpgSign, even a plain tag would ask for a message.
      if (message === undefined) await git.run(["tag", "--no-sign", name, commit]);
      else await git.run(["tag", ...VERBATIM_MESSAGE, name, commit], { input: messageInput(message) });
      return true;
    },
  };
}

export function planDeleteTag(name: string): Plan {
  checkName("tag", name);
  return {
    summary: `delete the tag ${name}`,
    async perform(git) {
      if (!(await hasRef(git, `refs/tags/${name}`)))
        throw new Problem("not_found", `there is no tag ${name}`);
      await git.run(["tag", "--delete", name]);
      return true;
    },
  };
}
