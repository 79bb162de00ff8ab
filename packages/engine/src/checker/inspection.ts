/** All that can be said of a script without running it. */

import { type Instance, variableType } from "../analysis/infer-body.ts";
import { programOf } from "../analysis/program.ts";
import type { Body, Expr, Variable } from "../analysis/tree.ts";
import { exhaustion } from "../diagnostics/error.ts";
import { SourceText, type Span } from "../diagnostics/source.ts";
import type { Resolved } from "../modules/resolvers.ts";
import type { Realm } from "../runtime/realm.ts";
import type { ParsedScript } from "../syntax/parse.ts";
import { parse, type SyntaxTree } from "../syntax/parse.ts";
import { Kind } from "../values/kind.ts";
import { CallCheck } from "./check-calls.ts";
import { NameCheck, type Report } from "./check-names.ts";
import type { VariableInfo } from "./describe.ts";
import { echoesOfUnknownNames, echoOfSyntax } from "./echoes.ts";
import { type CheckDiagnostic, diagnosticsOf, type Finding } from "./findings.ts";
import type { Givens } from "./givens.ts";
import { nameOfType } from "./known-types.ts";
import { type Context, Reach } from "./reach.ts";
import { type Subject, subjectOf } from "./subject.ts";
import { Surroundings } from "./surroundings.ts";
import type { Owner } from "./use-graph.ts";

export interface ScriptVariable extends VariableInfo {
  /** Of its name, where it is defined. */
  readonly span: Span;
  readonly uses: readonly Span[];
}

/** Offsets count UTF-16 units. */
export interface Inspection extends SyntaxTree {
  /** In order of position. */
  diagnostics(): CheckDiagnostic[];
  /** `offset` is that of the path, or -1 for an import of the prelude. */
  readonly imports: readonly {
    readonly alias: string | undefined;
    readonly offset: number;
    readonly found: Resolved;
  }[];
  variables(): ScriptVariable[];
  /** Those in scope at the use of a variable that starts at `offset`, the latest first. */
  variablesAt(offset: number): ScriptVariable[];
  /** Of the call or property whose name starts at `offset`, with a receiver first. */
  argumentTypes(offset: number): string[] | undefined;
}

/** How many calls deep a known argument is followed. */
const MOST_ROUNDS = 3;

function entriesOf({ instances, surroundings }: Subject): Owner[] {
  const isEntry = ({ kind, name }: Body) =>
    kind === "script" ||
    surroundings.isLibrary ||
    surroundings.givens.host.callsFunctions ||
    /^(main$|test_)/.test(name);
  return instances.map(({ body }) => body).filter(isEntry);
}

/** Those of the suspects that would end the run if they failed. Known arguments may show more to be dead. */
function exposedAmong(suspects: readonly Context[], subject: Subject, first: Reach): Set<Expr> {
  const rounds = suspects.some(({ instance }) => instance.body.kind === "function") ? MOST_ROUNDS : 0;
  const entries = entriesOf(subject);
  let reach = first;
  for (let round = 0, known = 0; round < rounds; round++) {
    const fixed = reach.graph.fixedParameters(entries);
    if (fixed.size === known) break;
    known = fixed.size;
    reach = new Reach(subject, fixed);
  }
  const owners = reach.graph.exposedFrom(entries);
  const wanted = new Set(suspects.map(({ expr }) => expr));
  const exposed = reach.visited.filter(
    ({ expr, owner, isSheltered }) => !isSheltered && wanted.has(expr) && owners.has(owner),
  );
  return new Set(exposed.map(({ expr }) => expr));
}

function analyzed(tree: SyntaxTree & ParsedScript, realm: Realm, givens: Givens, source: string | undefined) {
  const program = programOf(tree, source, new Map());
  const subject = subjectOf(program, new Surroundings(realm, program, givens));
  const reach = new Reach(subject);
  const found: [Finding, Context | undefined][] = [];
  const report: Report = (finding, context) => found.push([finding, context]);
  const names = new NameCheck(subject, reach, report);
  const calls = new CallCheck(subject, names, report);
  for (const context of reach.visited) {
    names.check(context.expr, context);
    calls.check(context.expr, context);
  }
  names.reportUnused();
  for (const span of reach.unreachable) {
    report({
      code: "unreachable",
      span,
      isDoubtful: true,
      wording: () => ({ message: "this code can never run" }),
    });
  }
  const defined = () => [
    ...[...names.uses.keys()].map(({ span }) => span),
    ...[...program.functions.values()].map(({ name }) => name.span),
    ...reach.visited.flatMap(({ expr }) => (expr.kind === "import" ? [expr.span] : [])),
  ];
  const findings = () => {
    const isEcho = tree.errors.length > 0 ? echoOfSyntax(tree, defined()) : () => false;
    const echoes = echoesOfUnknownNames(found, reach.visited);
    const suspects = found.flatMap(([{ isDoubtful }, context]) => (context && !isDoubtful ? context : []));
    const exposed = suspects.length > 0 ? exposedAmong(suspects, subject, reach) : undefined;
    return found
      .filter(
        ([finding]) => !isEcho(finding) && !echoes.has(finding) && !givens.host.ignored?.has(finding.code),
      )
      .map(([finding, context]) =>
        context && !exposed?.has(context.expr) ? { ...finding, isDoubtful: true } : finding,
      );
  };
  return { subject, names, calls, findings };
}

export function inspect(text: string, realm: Realm, givens: Givens, source: string | undefined): Inspection {
  const { registry } = realm;
  registry.load();
  const tree = parse(
    text,
    realm.grammar((name) => givens.variables.has(name)),
  );
  const start = { file: new SourceText(text), start: 0, end: 0 };
  const syntax = (message: string, span: Span = start, hint?: string): Finding => ({
    code: "syntax",
    span,
    isDoubtful: false,
    wording: () => ({ message, hint }),
  });
  const errors = tree.errors.map(({ message, span, hint }) => syntax(message, span, hint));
  let analysis: ReturnType<typeof analyzed>;
  try {
    analysis = analyzed(tree, realm, givens, source);
  } catch (error) {
    if (!exhaustion(error)) throw error;
    errors.push(syntax("the script is nested too deeply to check"));
    analysis = analyzed({ ...tree, statements: [] }, realm, givens, source);
  }
  const { subject, names, calls, findings } = analysis;
  const instances = new Map(subject.instances.map((instance) => [instance.body, instance]));
  const instanceOf = (body: Body): Instance => instances.get(body) ?? instanceOf(body.parent as Body);
  const describe = (variable: Variable): ScriptVariable => {
    const { name, span, isConstant, owner } = variable;
    const type = variableType(instanceOf(owner), variable) || Kind.Any;
    const hostClass = type === Kind.Host ? calls.variableTypes.get(variable)?.hostClass : undefined;
    return {
      name,
      span,
      isConstant,
      type: nameOfType({ type, hostClass }, registry),
      uses: names.uses.get(variable) ?? [],
    };
  };
  // Strict mode makes a syntax error of an unknown name, which is then found twice.
  const reported = new Set(errors.map(({ span }) => span.start));
  return {
    ...tree,
    diagnostics: () =>
      diagnosticsOf([...errors, ...findings().filter(({ span }) => !reported.has(span.start))], source),
    imports: subject.surroundings.imports.map(({ alias, offset, found }) => ({ alias, offset, found })),
    variables: () => [...names.uses.keys()].map(describe),
    variablesAt(offset) {
      const visible: ScriptVariable[] = [];
      for (let next = subject.resolver.scopes.get(offset); next; next = next.previous)
        visible.push(describe(next));
      return visible;
    },
    argumentTypes: (offset) => calls.argumentTypes.get(offset)?.map((type) => nameOfType(type, registry)),
  };
}
