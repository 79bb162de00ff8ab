/** What a pull request says. */
export interface Wording {
  title: string;
  body: string;
  base: string;
}

/** An open pull request. Its title has no mark of a draft. */
export interface PullRequest extends Wording {
  number: number;
  url: string;
  /** What the forge puts before the title of a draft, if this is one and it does so. */
  draftMark: string;
  labels: string[];
  /** Those who are asked for a review now, by name, with their ids. */
  reviewers: Map<string, number>;
}

export interface ListedRepo {
  httpUrl: string;
  sshUrl: string;
  isArchived: boolean;
}

/** What differs between forges. `project` is a path such as `team/app`. */
export interface Forge {
  reposOf(owner: string): Promise<ListedRepo[]>;
  /** Those from the project's own branch `head`, and not from a fork's. */
  openRequests(project: string, head: string): Promise<PullRequest[]>;
  open(project: string, head: string, wording: Wording, draft: boolean): Promise<PullRequest>;
  reword(project: string, request: PullRequest, changes: Partial<Wording>): Promise<void>;
  /** Gives the labels that it has afterwards. */
  addLabels(project: string, request: PullRequest, labels: string[]): Promise<string[]>;
  /** Those who have given a review, and whom the forge no longer counts as asked. */
  pastReviewers(project: string, request: PullRequest): Promise<string[]>;
  addReviewers(project: string, request: PullRequest, names: string[]): Promise<void>;
}

/** Takes a leading `mark` off a title. */
export function splitTitle(title: string, mark: RegExp): Pick<PullRequest, "title" | "draftMark"> {
  const [draftMark = ""] = mark.exec(title) ?? [];
  return { title: title.slice(draftMark.length), draftMark };
}
