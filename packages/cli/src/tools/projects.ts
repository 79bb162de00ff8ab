import { Project, type ProjectOptions } from "@rhaikit/tools";
import type { SessionOptions } from "../session/options.ts";
import type { Session } from "../session/session.ts";
import { sharedSessions } from "../session/shared-sessions.ts";

/** For tools that run nothing: finds the project of each script in turn. */
export class Projects {
  readonly #sessionFor: (folder: string) => Promise<Session>;
  #current: { session: Session; project: Project } | undefined = undefined;

  constructor(
    options: SessionOptions,
    private readonly definitions?: ProjectOptions["definitions"],
  ) {
    this.#sessionFor = sharedSessions(options);
  }

  /** Only one is open at a time, since projects share engines. */
  async at(folder: string): Promise<{ session: Session; project: Project }> {
    const session = await this.#sessionFor(folder);
    const file = Project.find(folder);
    if (this.#current?.session === session && this.#current.project.file === file) return this.#current;
    this.#current?.project.close();
    this.#current = undefined;
    const { engine, constants: scope } = session;
    this.#current = { session, project: new Project(file, { engine, scope, definitions: this.definitions }) };
    return this.#current;
  }
}
