import type { Class } from "../../runtime/native.ts";
import type { FunctionOptions, HostDeclaration } from "./adapter.ts";
import type { JsArguments, JsResult, JsType, ParamType } from "./forms.ts";
import type { TypeOptions } from "./host-type.ts";
import type { Registrar } from "./registrar.ts";

type Options = FunctionOptions<ParamType | undefined, false, undefined>;
type Types = readonly ParamType[];
type Loose = (...args: unknown[]) => unknown;

/** Describes a class to scripts, one member at a time. A member's `types` leave out the object itself. */
export class TypeBuilder<T extends object> {
  readonly #class: Class<T>;
  readonly #target: Registrar;
  readonly #options: TypeOptions<T> = {};
  /** These need the type's name, which may be given after them. */
  readonly #constructors: Omit<HostDeclaration, "name">[] = [];
  readonly #statics: HostDeclaration[] = [];

  /** @internal */
  constructor(hostClass: Class<T>, target: Registrar) {
    this.#class = hostClass;
    this.#target = target;
  }

  /** What scripts call the type, and any of the options of `registerType`. */
  name(name: string, options: Omit<TypeOptions<T>, "name"> = {}): this {
    Object.assign(this.#options, options, { name });
    return this;
  }

  /** A function that makes one. Without a name, it has the type's. */
  ctor<const P extends Types>(types: P, make: (...args: JsArguments<P>) => T, options?: Options): this;
  ctor<const P extends Types>(
    name: string,
    types: P,
    make: (...args: JsArguments<P>) => T,
    options?: Options,
  ): this;
  ctor(...given: unknown[]): this {
    const name = typeof given[0] === "string" ? (given.shift() as string) : undefined;
    const [types, fn, options] = given as [Types, Loose, Options?];
    const declaration = { ...options, types, fn, style: "plain", returns: this.#class } as const;
    if (name === undefined) this.#constructors.push(declaration);
    else this.#target.declare({ ...declaration, name });
    return this;
  }

  /** A property that reads and writes the object's own member of the same name. */
  field(name: keyof T & string, type: ParamType, options?: Options): this {
    const set = (object: T, value: unknown) => Object.assign(object, { [name]: value });
    return this.get(name, type, (object) => object[name] as never, options).set(name, type, set, options);
  }

  get<const V extends ParamType>(
    name: string,
    type: V,
    get: (object: T) => JsResult<V>,
    options?: Options,
  ): this {
    this.#target.registerGet(this.#class, name, type, get as never, options);
    return this;
  }

  set<const V extends ParamType>(
    name: string,
    type: V,
    set: (object: T, value: JsType<V>) => unknown,
    options?: Options,
  ): this {
    this.#target.registerSet(this.#class, name, type, set as never, options);
    return this;
  }

  indexer<const I extends ParamType, const V extends ParamType>(
    indexType: I,
    type: V,
    get: (object: T, index: JsType<I>) => JsResult<V>,
    set?: (object: T, index: JsType<I>, value: JsType<V>) => unknown,
  ): this {
    this.#target.registerIndexerGet(this.#class, indexType, type, get as never);
    if (set) this.#target.registerIndexerSet(this.#class, indexType, type, set as never);
    return this;
  }

  method<const P extends Types>(
    name: string,
    types: P,
    fn: (object: T, ...args: JsArguments<P>) => unknown,
    options?: Options,
  ): this {
    this.#target.declare({
      global: true,
      ...options,
      name,
      types: [this.#class, ...types],
      fn: fn as Loose,
      style: "plain",
    });
    return this;
  }

  /** An operator with the object on its left: with no `types` it is unary. */
  operator<const P extends Types>(
    symbol: string,
    types: P,
    fn: (object: T, ...args: JsArguments<P>) => unknown,
    options?: Options,
  ): this {
    return this.method(symbol, types, fn, options);
  }

  /** Lets `for` walk it: by `iterate`, or else as the JavaScript iterable that it is. */
  iterable(iterate: (object: T) => Iterable<unknown> = (object) => object as Iterable<unknown>): this {
    this.#options.iterate = iterate;
    return this;
  }

  /** A function that scripts reach as `Name::f()` or `Name.f()`. */
  static<const P extends Types>(
    name: string,
    types: P,
    fn: (...args: JsArguments<P>) => unknown,
    options?: Options,
  ): this {
    this.#statics.push({ ...options, name, types, fn: fn as Loose, style: "plain" });
    return this;
  }

  /** @internal */
  finish(): void {
    const name = this.#options.name ?? this.#class.name;
    this.#target.registerType(this.#class, this.#options);
    for (const declaration of this.#constructors) this.#target.declare({ ...declaration, name });
    if (this.#statics.length > 0) this.#target.declareStatics(name, this.#statics);
  }
}
