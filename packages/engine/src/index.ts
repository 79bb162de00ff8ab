export type { CallOptions } from "./api/calling.ts";
export type { CompileOptions, FileLoader } from "./api/compiler.ts";
export { Engine } from "./api/engine.ts";
export type { EvalOptions } from "./api/runner.ts";
export { floats } from "./bridge/conversion.ts";
export { FnPtr, type ThisBox } from "./bridge/fn-ptr.ts";
export { type PayloadShape, shaped } from "./bridge/payloads.ts";
export { Range } from "./bridge/range.ts";
export { Scope, type ScopeEntry } from "./bridge/scope.ts";
export { char, float, raw, values } from "./bridge/values.ts";
export type { DefinitionFiles } from "./checker/definition-files.ts";
export type { ModuleInfo, TypeInfo, VariableInfo } from "./checker/describe.ts";
export type { CheckCode, CheckDiagnostic } from "./checker/findings.ts";
export type { ForeignHost } from "./checker/givens.ts";
export type { Inspection, ScriptVariable } from "./checker/inspection.ts";
export { type ErrorKind, RhaiError } from "./diagnostics/error.ts";
export { nearNames } from "./diagnostics/near-names.ts";
export { type Diagnostic, renderDiagnostic } from "./diagnostics/render.ts";
export { isSilenced } from "./diagnostics/silence.ts";
export type { Position, Span } from "./diagnostics/source.ts";
export type { SyntaxContext, SyntaxHandler, SyntaxInput } from "./extensions/custom-syntax.ts";
export type {
  BreakPoint,
  CallFrame,
  Debugger,
  DebuggerCommand,
  DebuggerEvent,
  DebuggerOptions,
} from "./extensions/debugger.ts";
export type { EvalContext } from "./extensions/eval-context.ts";
export type { FunctionOptions } from "./functions/adapter.ts";
export type { CallContext } from "./functions/context.ts";
export type { Define, Definition, DefinitionDefaults } from "./functions/definition.ts";
export type { JsType, ParamType } from "./functions/forms.ts";
export type { FunctionInfo } from "./functions/function-info.ts";
export type { TypeOptions } from "./functions/host-type.ts";
export { type ArgOf, ArgumentError, type Param, type ParamSpec } from "./functions/param.ts";
export {
  type ArgsOf,
  type OptionalParam,
  type OptionsOf,
  type Params,
  param,
} from "./functions/param-kinds.ts";
export type { RunOptions } from "./functions/run-options.ts";
export type { TypeBuilder } from "./functions/type-builder.ts";
export { IterPackage } from "./iterators/iter-package.ts";
export { Ast } from "./modules/ast.ts";
export { JsDatePackage } from "./modules/js-dates.ts";
export { manifestOf } from "./modules/manifest.ts";
export { Module } from "./modules/module.ts";
export { Package } from "./modules/package.ts";
export {
  type ModuleResolver,
  ModuleResolversCollection,
  SourceModuleResolver,
  StaticModuleResolver,
} from "./modules/resolvers.ts";
export {
  ArithmeticPackage,
  BasicArrayPackage,
  BasicBlobPackage,
  BasicFnPackage,
  BasicIteratorPackage,
  BasicMapPackage,
  BasicMathPackage,
  BasicStringPackage,
  BasicTimePackage,
  BitFieldPackage,
  CorePackage,
  LanguageCorePackage,
  LogicPackage,
  MoreStringPackage,
  StandardPackage,
} from "./modules/standard.ts";
export type { Usage } from "./runtime/budget.ts";
export type { DeclaredFunction, DeclaredParameter } from "./runtime/declared.ts";
export { drive as runSteps } from "./runtime/driver.ts";
export type { FunctionHeader } from "./runtime/environment.ts";
export { checkBudget } from "./runtime/limits.ts";
export { attempt, overlap } from "./runtime/overlap.ts";
export type { ModuleManifest } from "./runtime/registry.ts";
export type { Limits } from "./runtime/run-limits.ts";
export type { OptimizationLevel } from "./runtime/settings.ts";
export { type Steps, waitFor } from "./runtime/suspension.ts";
export { type HostRunOptions, type ScriptContext, sharingScope } from "./script-host/script-context.ts";
export { type DispatchResult, type LoadOptions, ScriptHost } from "./script-host/script-host.ts";
export { readUsualJson } from "./stdlib/json-reader.ts";
export type * as Syntax from "./syntax/ast.ts";
export type { Comment, Token } from "./syntax/lexer.ts";
export type { SyntaxTree } from "./syntax/parse.ts";
export { walk as walkSyntax } from "./syntax/walk.ts";
export { Timestamp } from "./values/scalars.ts";
export type { Value } from "./values/value.ts";
