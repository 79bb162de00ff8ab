import type { Class } from "../runtime/declared.ts";
import { Namespace } from "../runtime/namespace.ts";
import { GETTER, INDEX_GETTER, INDEX_SETTER, SETTER } from "../runtime/native.ts";
import type { Steps } from "../runtime/suspension.ts";
import { HostObject } from "../values/host-object.ts";
import { Kind, mayBe } from "../values/kind.ts";
import { share, type Value } from "../values/value.ts";
import { type FunctionOptions, type HostDeclaration, nativeOf, type Style, signatureOf } from "./adapter.ts";
import type { CallContext } from "./context.ts";
import type { Define, Definition, DefinitionDefaults } from "./definition.ts";
import { formOf, isClass, type JsArguments, type JsResult, type JsType, type ParamType } from "./forms.ts";
import { defineIn } from "./host-definition.ts";
import { derivedFunctions, hostTypeOf, TypeName, type TypeOptions } from "./host-type.ts";
import type { ParamSpec } from "./param.ts";
import type { Params } from "./param-kinds.ts";
import type { CheckedTypeBuilder } from "./type-builder.ts";
import { TypeBuilder } from "./type-builder.ts";

type Types = readonly ParamType[];
type Optional = ParamType | undefined;
type WithRest<Args extends unknown[], Rest> = [Rest] extends [undefined]
  ? Args
  : [...Args, ...JsType<Rest>[]];

/** The function that goes with a list of types and some options. */
type Callback<P extends Types, Context, Rest, Result> = [Context] extends [true]
  ? (ctx: CallContext, ...args: WithRest<JsArguments<P>, Rest>) => Result
  : (...args: WithRest<JsArguments<P>, Rest>) => Result;

export type MemberOptions<Context extends boolean = boolean> = Pick<
  FunctionOptions<undefined, Context>,
  "context" | "doc" | "example" | "paramNames" | "volatile"
>;

/** A getter, setter or indexer. */
type Member<P extends Types, Context, Result> = NoInfer<Callback<P, Context, undefined, Result>>;

const INDEXED_BY_ENGINE = Kind.Array | Kind.Map | Kind.Blob | Kind.String | Kind.Int;

/** The ways to give scripts functions and types, which engines and modules have in common. */
export abstract class Registrar {
  /** @internal The namespace to change. */
  abstract editable(): Namespace;

  /** Declares a function, a method, a property or an operator. It replaces an overload of the same types. */
  define<const P extends Params = Record<never, never>, const R extends ParamSpec | undefined = undefined>(
    name: string | readonly string[],
    definition: Definition<P, R>,
  ): this {
    defineIn(this.editable(), name, definition as Definition);
    return this;
  }

  /** Gives a `define` for functions that have something in common, such as their way with errors. */
  definer(defaults: DefinitionDefaults = {}): Define {
    return (name, definition) => void this.define(name, { ...defaults, ...definition });
  }

  /** Adds an overload, or replaces the one with the same types. */
  registerFn<
    const P extends Types,
    const R extends Optional = undefined,
    const C extends boolean = false,
    const Rest extends Optional = undefined,
  >(
    name: string,
    types: P,
    fn: NoInfer<Callback<P, C, Rest, JsResult<R>>>,
    options?: FunctionOptions<R, C, Rest>,
  ): this;
  /** Takes `fn.length` arguments of any type. */
  // biome-ignore lint/suspicious/noExplicitAny: with no types declared, the callback's own are taken on trust
  registerFn(name: string, fn: (...args: any[]) => unknown, options?: FunctionOptions): this;
  registerFn(name: string, ...given: unknown[]): this {
    return this.#register("plain", name, given);
  }

  /** Scripts call it like any other, and the run waits. A synchronous run cannot. */
  registerAsyncFn<
    const P extends Types,
    const R extends Optional = undefined,
    const C extends boolean = false,
    const Rest extends Optional = undefined,
  >(
    name: string,
    types: P,
    fn: NoInfer<Callback<P, C, Rest, JsResult<R> | PromiseLike<JsResult<R>>>>,
    options?: FunctionOptions<R, C, Rest>,
  ): this;
  // biome-ignore lint/suspicious/noExplicitAny: with no types declared, the callback's own are taken on trust
  registerAsyncFn(name: string, fn: (...args: any[]) => unknown, options?: FunctionOptions): this;
  registerAsyncFn(name: string, ...given: unknown[]): this {
    return this.#register("async", name, given);
  }

  /**
   * A generator, written once for both kinds of run: it calls back with `yield* f.steps(x)`, and those
   * callbacks may wait. If it waits itself, with `yield* waitFor(…)`, it must say so with `waits`.
   */
  registerResumableFn<
    const P extends Types,
    const R extends Optional = undefined,
    const C extends boolean = false,
    const Rest extends Optional = undefined,
  >(
    name: string,
    types: P,
    fn: NoInfer<Callback<P, C, Rest, Steps<JsResult<R>>>>,
    options?: FunctionOptions<R, C, Rest> & { readonly waits?: boolean },
  ): this {
    return this.#register("resumable", name, [types, fn, options]);
  }

  /** Nothing is converted or copied. */
  registerRawFn(
    name: string,
    types: Types,
    fn: (ctx: CallContext, args: Value[]) => Value,
    options?: Omit<FunctionOptions, "context">,
  ): this {
    return this.#register("raw", name, [types, fn, options]);
  }

  /** Makes a class known. Scripts reach only what is registered for it. */
  registerType<T extends object>(hostClass: Class<T>, options: TypeOptions<NoInfer<T>> = {}): this {
    if (!isClass(hostClass)) throw new TypeError("`registerType` needs a class");
    const namespace = this.editable();
    namespace.types.set(hostClass, {
      name: hostClass.name,
      ...namespace.types.get(hostClass),
      ...hostTypeOf(options),
    });
    namespace.changed();
    for (const declaration of derivedFunctions(hostClass, options)) this.declare(declaration);
    return this;
  }

  registerIterator<T extends object>(hostClass: Class<T>, iterate: (object: T) => Iterable<unknown>): this {
    if (!isClass(hostClass)) throw new TypeError("`registerIterator` needs a class");
    const namespace = this.editable();
    namespace.types.set(hostClass, { ...namespace.types.get(hostClass), ...hostTypeOf({ iterate }) });
    namespace.changed();
    return this;
  }

  buildType<T extends object, Args extends unknown[]>(
    hostClass: Class<T> & (new (...args: Args) => unknown),
    build: (type: CheckedTypeBuilder<T, Args>) => unknown,
  ): this;
  buildType<T extends object>(hostClass: Class<T>, build: (type: TypeBuilder<T>) => unknown): this;
  buildType<T extends object>(hostClass: Class<T>, build: (type: never) => unknown): this {
    const builder = new TypeBuilder(hostClass, this);
    build(builder as never);
    builder.finish();
    return this;
  }

  registerGet<const O extends ParamType, const V extends ParamType, const C extends boolean = false>(
    owner: O,
    property: string,
    type: V,
    get: Member<[O], C, JsResult<V>>,
    options?: MemberOptions<C>,
  ): this {
    return this.#member({ ...options, name: GETTER + property, types: [owner], fn: get, returns: type });
  }

  registerSet<const O extends ParamType, const V extends ParamType, const C extends boolean = false>(
    owner: O,
    property: string,
    type: V,
    set: Member<[O, V], C, unknown>,
    options?: MemberOptions<C>,
  ): this {
    return this.#setter({ ...options, name: SETTER + property, types: [owner, type], fn: set });
  }

  registerGetSet<const O extends ParamType, const V extends ParamType, const C extends boolean = false>(
    owner: O,
    property: string,
    type: V,
    get: Member<[O], C, JsResult<V>>,
    set: Member<[O, V], C, unknown>,
    options?: MemberOptions<C>,
  ): this {
    return this.registerGet(owner, property, type, get, options).registerSet(
      owner,
      property,
      type,
      set,
      options,
    );
  }

  /** One that takes a string also backs the properties that are not registered. */
  registerIndexerGet<
    const O extends ParamType,
    const I extends ParamType,
    const V extends ParamType,
    const C extends boolean = false,
  >(owner: O, indexType: I, type: V, get: Member<[O, I], C, JsResult<V>>, options?: MemberOptions<C>): this {
    return this.#member({
      ...options,
      name: INDEX_GETTER,
      types: [indexable(owner), indexType],
      fn: get,
      returns: type,
    });
  }

  registerIndexerSet<
    const O extends ParamType,
    const I extends ParamType,
    const V extends ParamType,
    const C extends boolean = false,
  >(owner: O, indexType: I, type: V, set: Member<[O, I, V], C, unknown>, options?: MemberOptions<C>): this {
    return this.#setter({
      ...options,
      name: INDEX_SETTER,
      types: [indexable(owner), indexType, type],
      fn: set,
    });
  }

  registerIndexerGetSet<
    const O extends ParamType,
    const I extends ParamType,
    const V extends ParamType,
    const C extends boolean = false,
  >(
    owner: O,
    indexType: I,
    type: V,
    get: Member<[O, I], C, JsResult<V>>,
    set: Member<[O, I, V], C, unknown>,
    options?: MemberOptions<C>,
  ): this {
    this.registerIndexerGet(owner, indexType, type, get, options);
    return this.registerIndexerSet(owner, indexType, type, set, options);
  }

  /** @internal */
  declare(declaration: HostDeclaration): this {
    const { name, types, property } = declaration;
    if (typeof name !== "string" || name === "") throw new TypeError("a function needs a name");
    const native = nativeOf(declaration);
    const namespace = this.editable();
    const isProperty = property !== undefined && types.length === 1;
    if (isProperty) namespace.add(nativeOf({ ...declaration, name: GETTER + name, global: true }));
    if (!isProperty || property === "also") namespace.add(native);
    return this;
  }

  /** @internal `Name::f()` needs a module, and `Name.f()` a constant with methods. */
  declareStatics(typeName: string, declarations: readonly HostDeclaration[]): void {
    class Statics extends TypeName {}
    const module = new Namespace();
    for (const declaration of declarations) {
      const { types, fn, paramNames } = declaration;
      const method = (_: Statics, ...args: never[]) => fn(...args);
      module.add(nativeOf(declaration));
      this.declare({
        ...declaration,
        types: [Statics, ...types],
        paramNames: paramNames && ["type", ...paramNames],
        fn: method,
        global: true,
        isDerived: true,
      });
    }
    this.registerType(Statics, { name: `type ${typeName}` });
    const namespace = this.editable();
    namespace.children.set(typeName, module);
    namespace.variables.set(typeName, share(new HostObject(new Statics())));
    namespace.changed();
  }

  #register(style: Style, name: string, given: readonly unknown[]): this {
    return this.declare({ ...signatureOf(given), name, style });
  }

  #member(declaration: Omit<HostDeclaration, "style">): this {
    return this.declare({ ...declaration, style: "plain", global: true });
  }

  #setter(declaration: Omit<HostDeclaration, "style">): this {
    return this.#member({ ...declaration, mutates: true, returns: "unit" });
  }
}

function indexable(owner: ParamType): ParamType {
  const isConverted = ([Array, Map, Set, Object, String, Uint8Array] as ParamType[]).includes(owner);
  if (!isConverted && !mayBe(formOf(owner).type, INDEXED_BY_ENGINE)) return owner;
  throw new TypeError(
    `\`${typeof owner === "string" ? owner : owner.name}\` has its own indexing, which cannot be replaced`,
  );
}
