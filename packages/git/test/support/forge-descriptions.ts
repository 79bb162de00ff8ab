// What each forge publishes about its API, as a check on an exchange with the stand-in server.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

const FOLDER = new URL("../../../../test/forge-description/", import.meta.url);
const GITHUB = fileURLToPath(new URL("node_modules/@octokit/openapi/generated/api.github.com.json", FOLDER));

export const hasGitHubDescription = existsSync(GITHUB);

export interface Exchange {
  method: string;
  /** Below the API's root. */
  url: URL;
  body: unknown;
  status: number;
  answer: unknown;
}

const fits = (template: string, path: string) =>
  new RegExp(`^${template.replace(/\{\w+\}/g, "[^/]+")}$`).test(path);

let github: ReturnType<typeof JSON.parse>;

function describedByGitHub() {
  github ??= JSON.parse(readFileSync(GITHUB, "utf8"));
  return github;
}

function resolved(node) {
  if (!node?.$ref) return node;
  return resolved(
    node.$ref
      .split("/")
      .slice(1)
      .reduce((inner, key) => inner[key], describedByGitHub()),
  );
}

export function gitHubExample(name: string) {
  return structuredClone(describedByGitHub().components.examples[name].value);
}

/** Refuses unknown members. The stand-in's answers have only those that matter, so none is required there. */
function strictSchema(node, isAnswer: boolean) {
  const { type, nullable, enum: choices, properties, items, required, oneOf, anyOf } = resolved(node);
  const inner = (each) => strictSchema(each, isAnswer);
  const members = Object.entries(properties ?? {}).map(([key, each]) => [key, inner(each)]);
  return {
    ...(type && { type: nullable ? [type, "null"] : type }),
    ...(choices && { enum: choices }),
    ...(properties && { properties: Object.fromEntries(members), additionalProperties: false }),
    ...(items && { items: inner(items) }),
    ...(required && !isAnswer && { required }),
    ...((oneOf ?? anyOf) && { anyOf: (oneOf ?? anyOf).map(inner) }),
  };
}

const validators = new Map();

function faultsBy(content, value: unknown, isAnswer: boolean): string[] {
  const { schema } = content["application/json"];
  if (!validators.has(schema)) {
    const Ajv = createRequire(FOLDER)("ajv");
    validators.set(schema, new Ajv({ strict: false }).compile(strictSchema(schema, isAnswer)));
  }
  const validate = validators.get(schema);
  return validate(value) ? [] : [JSON.stringify(validate.errors)];
}

/** Any request may get these, so the description does not list them for each. */
const GENERAL_STATUSES = [401, 403, 404, 429, 500];

function gitHubFaults({ method, url, body, status, answer }: Exchange): string[] {
  if (!hasGitHubDescription) return [];
  const { paths } = describedByGitHub();
  const operation =
    paths[Object.keys(paths).find((path) => fits(path, url.pathname)) ?? ""]?.[method.toLowerCase()];
  if (operation === undefined) return ["no such operation"];
  const parameters = operation.parameters.map(resolved).filter((each) => each.in === "query");
  const isDescribed = ([key, value]) =>
    parameters.some(({ name, schema }) => name === key && (schema.enum?.includes(value) ?? true));
  const response = resolved(operation.responses[status]);
  return [
    ...[...url.searchParams].filter((pair) => !isDescribed(pair)).map((pair) => `no parameter ${pair}`),
    ...(body === undefined ? [] : faultsBy(resolved(operation.requestBody).content, body, false)),
    ...(response || GENERAL_STATUSES.includes(status) ? [] : [`no status ${status}`]),
    ...(response?.content ? faultsBy(response.content, answer, true) : []),
  ];
}

/** For each operation, its parameters, and the members of its answer. A `!` marks one that is required. */
type Operations = Record<string, { takes: string; gives: string }>;

const MERGE_REQUEST =
  "iid:number title:string description:string web_url:string source_branch:string target_branch:string source_project_id:number target_project_id:number labels:string[] reviewers:object[]";
const PROJECT = "http_url_to_repo:string ssh_url_to_repo:string archived:boolean";

/** From GitLab's REST documentation: merge requests, groups, projects and users. */
const GITLAB: Operations = {
  "GET /groups/{id}/projects": { takes: "include_subgroups with_shared page per_page", gives: PROJECT },
  "GET /users/{id}/projects": { takes: "page per_page", gives: PROJECT },
  "GET /users": { takes: "username page per_page", gives: "id:number username:string" },
  "GET /projects/{id}/merge_requests": { takes: "state source_branch page per_page", gives: MERGE_REQUEST },
  "POST /projects/{id}/merge_requests": {
    takes: "source_branch:string! target_branch:string! title:string! description:string",
    gives: MERGE_REQUEST,
  },
  "PUT /projects/{id}/merge_requests/{iid}": {
    takes: "title:string description:string target_branch:string add_labels:string reviewer_ids:number[]",
    gives: MERGE_REQUEST,
  },
};

const PULL =
  "number:number title:string body:string html_url:string head:object base:object labels:object[] requested_reviewers:object[] draft:boolean";
const REPOSITORY = "clone_url:string ssh_url:string archived:boolean";
const REVIEW = "user:object";

/** From the API description of Gitea 1.23. */
const GITEA: Operations = {
  "GET /orgs/{org}/repos": { takes: "page limit", gives: REPOSITORY },
  "GET /users/{name}/repos": { takes: "page limit", gives: REPOSITORY },
  "GET /repos/{owner}/{repo}/pulls": { takes: "state page limit", gives: PULL },
  "POST /repos/{owner}/{repo}/pulls": {
    takes: "head:string! base:string! title:string! body:string",
    gives: PULL,
  },
  "PATCH /repos/{owner}/{repo}/pulls/{index}": { takes: "base:string title:string body:string", gives: PULL },
  "GET /repos/{owner}/{repo}/pulls/{index}/reviews": { takes: "page limit", gives: REVIEW },
  "POST /repos/{owner}/{repo}/pulls/{index}/requested_reviewers": {
    takes: "reviewers:string[]",
    gives: REVIEW,
  },
  "POST /repos/{owner}/{repo}/issues/{index}/labels": { takes: "labels:string[]", gives: "name:string" },
};

function misfits(fields: string, value: object): string[] {
  const described = fields.split(" ").map((field) => /^(\w+):?([^!]*)(!?)$/.exec(field) ?? []);
  const hasType = (member, type: string) =>
    member === null ||
    (type.endsWith("[]")
      ? member.every((item) => hasType(item, type.slice(0, -2)))
      : [typeof member, ""].includes(type));
  return [
    ...Object.entries(value)
      .filter(([key, member]) => !described.some(([, name, type]) => name === key && hasType(member, type)))
      .map(([key]) => `no such member: ${key}`),
    ...described
      .filter(([, name, , required]) => required && !(name in value))
      .map(([, name]) => `no ${name}`),
  ];
}

function faultsAmong(operations: Operations) {
  return ({ method, url, body, status, answer }: Exchange): string[] => {
    const key = Object.keys(operations).find((each) => fits(each, `${method} ${url.pathname}`));
    if (key === undefined) return ["no such operation"];
    const items = status < 300 ? [answer].flat() : [];
    return [
      ...misfits(operations[key].takes, body ?? Object.fromEntries(url.searchParams)),
      ...items.flatMap((item) => misfits(operations[key].gives, item as object)),
    ];
  };
}

export const FAULTS_OF = { GitHub: gitHubFaults, GitLab: faultsAmong(GITLAB), Gitea: faultsAmong(GITEA) };
