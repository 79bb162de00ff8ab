// A call of every overload that the packages register, made from its parameters' names and types.
import { createEngine, Engine, type FunctionInfo } from "rhaikit";

const signatureOf = ({ role, name, params }: FunctionInfo) =>
  `${role} ${name}(${params.map(({ type }) => type).join(", ")})`;
const standard = new Set(new Engine().functions().map(signatureOf));
const overloads = (await createEngine()).functions().filter((each) => !standard.has(signatureOf(each)));

/** Defines the variables that calls use. It reads the world of `prepare`, and changes nothing. */
export const PRELUDE = `
  let tree = new("tree");
  let repo = tree.get("app")[0];
  let result = repo.git(["version"]);
  let process = process_list("")[0];
  let started = run(["true"]).start();
  let address = server.split("/")[2];
  let response = http_get(server);
  let file = open_file("sample.txt");
  let template = template_builder_open("sample.txt");
  let rules = text_replacer_new().pattern("a").replacement("b");
  let sales = table(#{ n: [1, 2] });
  let stream = scan_csv("sample.csv");
  let db = sql_open("sample.duckdb");
  let spare = sql_open("sample.duckdb");
  let chart = plot_line([1, 2], [3, 4]);`;

const BY_TYPE = {
  any: '"sample"',
  array: "[#{ n: 1 }]",
  blob: "blob(1, 65)",
  bool: "true",
  char: "'a'",
  decimal: "to_decimal(1)",
  f64: "1.5",
  i64: "1",
  iterator: "range(0, 2, 1)",
  map: "#{}",
  number: "1",
  "range | range=": "0..1",
  string: '"sample"',
  CommandBuilder: 'run(["touch", "made"])',
  CommandResult: "result",
  Complex: "complex(1, 2)",
  Connection: "db",
  DateTime: "now()",
  Expr: 'col("n")',
  File: "file",
  Fn: "|row| true",
  GitRepo: "repo",
  GitTree: "tree",
  Groups: 'sales.group_by("n")',
  GroupCommand: 'ssh([address]).run("true")',
  HttpResponse: "response",
  PathBuf: '"sample"',
  Plot: "chart",
  Process: "started",
  ProcessInfo: "process",
  SshGroup: "ssh([address])",
  SshHost: "ssh(address)",
  Stream: "stream",
  Table: "sales",
  TemplateBuilder: "template",
  Tensor: "tensor([1, 2])",
  TextReplacer: "rules.build()",
  TextReplacerBuilder: "rules",
  Url: "server",
  Version: 'semver("1.2.3")',
};

/** By `function.parameter:type`, of which the function and the type may be left out. */
const BY_NAME = {
  address: '"127.0.0.1"',
  algorithm: '"md5"',
  command: '"touch made"',
  "command:array": '["touch", "made"]',
  commands: '["touch made"]',
  destination: '"new"',
  dir: '"folder"',
  "file:string": '"sample.tar"',
  "file:PathBuf": '"sample.tar"',
  link: '"new"',
  method: '"DELETE"',
  mode: '"600"',
  "mode:i64": "0o600",
  next: '"cat"',
  "next:array": '["cat"]',
  "next:CommandBuilder": 'run("cat")',
  "opts:i64": "0",
  output: '"new"',
  path: '"sample.txt"',
  paths: '["a.txt"]',
  "paths:PathBuf": '"a.txt"',
  program: '"sh"',
  programs: '"sh"',
  repos: "[repo]",
  sheets: '[["one", sales]]',
  source: '"folder"',
  url: 'server + "/file"',
  urls: "[remote]",
  "chdir.path": '"."',
  "close.db": "spare",
  "execute.text": '"create table made (n int)"',
  "query.text": '"select 1"',
  "scan.text": '"select 1"',
  "sql.text": `"from 'sample.csv'"`,
  "sql_open.target": '"sample.duckdb"',
  "create_dir.path": '"new"',
  "cwd.dir": '"folder"',
  "delete.path": '"sample.toml"',
  "find_dir.pattern": '"*"',
  "find_file.pattern": '"*"',
  "get.pattern": "remote",
  "get.url": "remote",
  "git.args": '["gc"]',
  "git_clone.dir": '"new"',
  "git_clone.url": "remote",
  "git_open.dir": '"tree/app"',
  "git_tree_new.dir": '"new"',
  "mkdir.path": '"new"',
  "new.dir": '"new"',
  "open_dir.path": '"folder"',
  "open_file.mode": '"w+"',
  "open_file.path": '"opened"',
  "read_only.builder:GroupCommand": 'ssh([address]).run("true").ignore_error()',
  "to_file.path": '"{host}.txt"',
  "download.destination": '"{host}.txt"',
  "read_only.builder": 'run(["true"])',
  "pull_request.request": '#{ title: "sample" }',
  "reduce.combine": "|total, item| total",
  "ensure.body": "|| 1",
  "ensure.cleanup": "|| 1",
  "on_exit.cleanup": "|| 1",
  "retry.body": "|| 1",
  "ssh.host": "address",
  "ssh.hosts": "[address]",
  "upload.source": '"sample.txt"',
  "remove_dir.path": '"empty"',
  "save.path": '"new.svg"',
  "write_table.path": '"new.csv"',
  "write_env.value": "#{ n: 1 }",
  "write_ini.value": "#{ n: 1 }",
  "write_jsonl.value": "[1]",
  "write_toml.value": "#{ n: 1 }",
  "write_xml.value": '#{ name: "n" }',
  "write_yaml_all.value": "[1]",
  "edit_json.path": '"sample.json"',
  "edit_toml.path": '"sample.toml"',
  "edit_yaml.path": '"sample.yaml"',
};

function argumentFor(fn: string, { name, type }: FunctionInfo["params"][number]): string {
  const keys = [`${fn}.${name}:${type}`, `${fn}.${name}`, `${name}:${type}`, String(name)];
  const key = keys.find((each) => Object.hasOwn(BY_NAME, each));
  const sample = key ? BY_NAME[key] : BY_TYPE[type];
  if (sample === undefined) throw new Error(`add a sample of ${type}, which ${fn} takes`);
  if (type === "PathBuf") return `path(${sample})`;
  return type === "Url" ? `Url(${sample})` : sample;
}

function codeOf({ role, name, params }: FunctionInfo): string {
  const [first, ...rest] = params.map((param) => argumentFor(name, param));
  const subject = `let subject = ${first};`;
  if (role === "getter") return `${subject} subject.${name};`;
  if (role === "setter") return `${subject} subject.${name} = ${rest[0]};`;
  if (role === "indexGetter") return `${subject} subject[${rest[0]}];`;
  if (role === "indexSetter") return `${subject} subject[${rest[0]}] = ${rest[1]};`;
  if (/^\W/.test(name)) return `${subject} subject ${name} ${rest[0]};`;
  return first === undefined ? `${name}();` : `${subject} ${name}(${["subject", ...rest].join(", ")});`;
}

export const CALLS = overloads.map((overload) => ({
  ...overload,
  signature: signatureOf(overload),
  code: codeOf(overload),
}));

export type Call = (typeof CALLS)[number];

export const words = (text: string) => text.trim().split(/\s+/);
