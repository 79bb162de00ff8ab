export type { CallOptions } from "./api/engine/calling.ts";
export type { CompileOptions, FileLoader } from "./api/engine/compiler.ts";
export { Engine, type EvalOptions } from "./api/engine/engine.ts";
export type { RunOptions } from "./api/engine/running.ts";
export type { SyntaxContext, SyntaxHandler, SyntaxInput } from "./api/extensions/custom-syntax.ts";
export type {
  BreakPoint,
  CallFrame,
  Debugger,
  DebuggerCommand,
  DebuggerEvent,
  DebuggerOptions,
} from "./api/extensions/debugger.ts";
export type { EvalContext } from "./api/extensions/eval-context.ts";
export type { FunctionOptions } from "./api/functions/adapter.ts";
export type { CallContext } from "./api/functions/context.ts";
export type { Define, Definition, DefinitionDefaults } from "./api/functions/definition.ts";
export type { JsType, ParamType } from "./api/functions/forms.ts";
export type { TypeOptions } from "./api/functions/host-type.ts";
export { type ArgOf, ArgumentError, type Param, type ParamSpec } from "./api/functions/param.ts";
export {
  type ArgsOf,
  type OptionalParam,
  type OptionsOf,
  type Params,
  param,
} from "./api/functions/param-kinds.ts";
export type { TypeBuilder } from "./api/functions/type-builder.ts";
export { IterPackage } from "./api/iterators/iter-package.ts";
export { Ast } from "./api/modules/ast.ts";
export { manifestOf } from "./api/modules/manifest.ts";
export { Module } from "./api/modules/module.ts";
export { Package } from "./api/modules/package.ts";
export {
  type ModuleResolver,
  ModuleResolversCollection,
  SourceModuleResolver,
  StaticModuleResolver,
} from "./api/modules/resolvers.ts";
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
} from "./api/modules/standard.ts";
export type { ScriptContext } from "./api/scripts/script-context.ts";
export { type DispatchResult, type LoadOptions, ScriptHost } from "./api/scripts/script-host.ts";
export { FnPtr, type ThisBox } from "./api/values/fn-ptr.ts";
export { Range } from "./api/values/range.ts";
export { Scope, type ScopeEntry } from "./api/values/scope.ts";
export { char, float, raw, values } from "./api/values/values.ts";
export type { DefinitionFiles } from "./checker/definition-files.ts";
export type { ModuleInfo, TypeInfo, VariableInfo } from "./checker/describe.ts";
export type { CheckCode, CheckDiagnostic } from "./checker/findings.ts";
export type { FunctionInfo } from "./checker/function-info.ts";
export type { Inspection, ScriptVariable } from "./checker/inspection.ts";
export { type ErrorKind, RhaiError } from "./diagnostics/error.ts";
export { nearNames } from "./diagnostics/near-names.ts";
export { type Diagnostic, renderDiagnostic } from "./diagnostics/render.ts";
export { isSilenced } from "./diagnostics/silence.ts";
export type { Position, Span } from "./diagnostics/source.ts";
export type { DeclaredFunction, DeclaredParameter } from "./runtime/declared.ts";
export { drive as runSteps } from "./runtime/driver.ts";
export type { FunctionHeader } from "./runtime/environment.ts";
export { attempt, overlap } from "./runtime/overlap.ts";
export type { ModuleManifest } from "./runtime/registry.ts";
export type { OptimizationLevel } from "./runtime/settings.ts";
export { type Steps, waitFor } from "./runtime/suspension.ts";
export type * as Syntax from "./syntax/ast.ts";
export type { Comment, Token } from "./syntax/lexer.ts";
export type { SyntaxTree } from "./syntax/parse.ts";
export { walk as walkSyntax } from "./syntax/walk.ts";
export { Timestamp } from "./values/scalars.ts";
export type { Value } from "./values/value.ts";
