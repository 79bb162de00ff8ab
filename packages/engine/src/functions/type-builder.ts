import type { Class } from "../runtime/declared.ts";
import { type FunctionOptions, type HostDeclaration, type Signature, signatureOf } from "./adapter.ts";
import type { Form, JsArguments, JsResult, JsType, ParamType, TypeFor } from "./forms.ts";
import { checked, formOf } from "./forms.ts";
import type { TypeOptions } from "./host-type.ts";

type Options = FunctionOptions<ParamType | undefined, false, undefined>;
type Types = readonly ParamType[];
// biome-ignore lint/suspicious/noExplicitAny: with no types declared, the callback's own are taken on trust
type Untyped = any[];

/** What a type is built on. */
interface TypeTarget {
  registerType<T extends object>(hostClass: Class<T>, options: TypeOptions<T>): unknown;
  registerGet(owner: Class, name: string, type: ParamType, get: never, options?: Options): unknown;
  registerSet(owner: Class, name: string, type: ParamType, set: never, options?: Options): unknown;
  registerIndexerGet(owner: Class, index: ParamType, type: ParamType, get: never): unknown;
  registerIndexerSet(owner: Class, index: ParamType, type: ParamType, set: never): unknown;
  declare(declaration: HostDeclaration): unknown;
  declareStatics(typeName: string, declarations: readonly HostDeclaration[]): void;
}

type FieldOptions = Options & {
  /** The member may be null or undefined, which scripts see as `()`. Assigning `()` sets it to null. */
  readonly nullable?: boolean;
};

function orUnit(type: ParamType, subject: string): Form {
  const form = formOf(type);
  const write = (js: unknown) =>
    js === null || js === undefined ? undefined : checked(form, form.write(js), subject);
  return { ...formOf("any"), write };
}

type TypesFor<Args extends unknown[]> = { readonly [Index in keyof Args]: TypeFor<Args[Index]> };
/** As in JavaScript, a constructor may be given more than it looks at. */
type ConstructorTypes<Args extends unknown[]> =
  TypesFor<Args> | readonly [...TypesFor<Required<Args>>, ...Types];

/** A builder that holds the types of fields and of the constructor against those in the class. */
export interface CheckedTypeBuilder<T extends object, Args extends unknown[]> extends TypeBuilder<T> {
  ctor<const P extends Types>(types: P, make: (...args: JsArguments<P>) => T, options?: Options): this;
  ctor<const P extends Types>(
    name: string,
    types: P,
    make: (...args: JsArguments<P>) => T,
    options?: Options,
  ): this;
  ctor(make: (...args: Untyped) => T, options?: Options): this;
  ctor(name: string, make: (...args: Untyped) => T, options?: Options): this;
  ctor(name: string, types: ConstructorTypes<Args>, make?: undefined, options?: Options): this;
  ctor(types: ConstructorTypes<Args>, make?: undefined, options?: Options): this;
  field<Name extends keyof T & string>(name: Name, type: TypeFor<T[Name]>, options?: FieldOptions): this;
}

/**
 * Describes a class to scripts, one member at a time. The `types` of a method or operator leave out the
 * object itself. As with `registerFn`, a function without `types` takes `fn.length` values of any type.
 */
export class TypeBuilder<T extends object> {
  readonly #class: Class<T>;
  readonly #target: TypeTarget;
  readonly #options: TypeOptions<T> = {};
  /** These need the type's name, which may be given after them. */
  readonly #constructors: Omit<HostDeclaration, "name">[] = [];
  readonly #statics: HostDeclaration[] = [];

  /** @internal */
  constructor(hostClass: Class<T>, target: TypeTarget) {
    this.#class = hostClass;
    this.#target = target;
  }

  /** What scripts call the type, and any of the options of `registerType`. */
  name(name: string, options: Omit<TypeOptions<T>, "name"> = {}): this {
    Object.assign(this.#options, options, { name });
    return this;
  }

  /** A function that makes one: `Name(…)` and `Name::new(…)`, unless it is given a name. `make` defaults to `new`. */
  ctor<const P extends Types>(types: P, make?: (...args: JsArguments<P>) => T, options?: Options): this;
  ctor<const P extends Types>(
    name: string,
    types: P,
    make?: (...args: JsArguments<P>) => T,
    options?: Options,
  ): this;
  ctor(make: (...args: Untyped) => T, options?: Options): this;
  ctor(name: string, make: (...args: Untyped) => T, options?: Options): this;
  ctor(...given: unknown[]): this {
    const name = typeof given[0] === "string" ? (given.shift() as string) : undefined;
    const construct = (...args: unknown[]) =>
      Reflect.construct(this.#class as Class as ObjectConstructor, args);
    const { fn = construct, ...signature } = signatureOf(given);
    const declaration = { ...signature, fn, style: "plain", returns: this.#class } as const;
    if (name === undefined) this.#constructors.push(declaration);
    else this.#target.declare({ ...declaration, name });
    return this;
  }

  /** A property that reads and writes the object's own member of the same name. */
  field(name: keyof T & string, type: ParamType, options?: Options): this;
  field(name: keyof T & string, type: ParamType, options: FieldOptions): this;
  field(name: keyof T & string, type: ParamType, { nullable, ...options }: FieldOptions = {}): this {
    const get = (object: T) => object[name] as never;
    const set = (object: T, value: unknown) => Object.assign(object, { [name]: value });
    if (!nullable) return this.get(name, type, get, options).set(name, type, set, options);
    const returns = orUnit(type, `the field \`${name}\``) as unknown as ParamType;
    return this.get(name, returns, get, options)
      .set(name, "unit", (object) => set(object, null), options)
      .set(name, type, set, options);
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
  ): this;
  method(name: string, fn: (object: T, ...args: Untyped) => unknown, options?: Options): this;
  method(name: string, ...given: unknown[]): this {
    return this.#member(name, given);
  }

  /** An operator with the object on its left: with no `types` it is unary. */
  operator<const P extends Types>(
    symbol: string,
    types: P,
    fn: (object: T, ...args: JsArguments<P>) => unknown,
    options?: Options,
  ): this;
  operator(symbol: string, fn: (object: T, ...args: Untyped) => unknown, options?: Options): this;
  operator(symbol: string, ...given: unknown[]): this {
    return this.#member(symbol, given);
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
  ): this;
  static(name: string, fn: (...args: Untyped) => unknown, options?: Options): this;
  static(name: string, ...given: unknown[]): this {
    this.#statics.push({ ...signatureOf(given), name, style: "plain" });
    return this;
  }

  /** @internal */
  finish(): void {
    const name = this.#options.name ?? this.#class.name;
    this.#target.registerType(this.#class, this.#options);
    for (const declaration of this.#constructors) this.#target.declare({ ...declaration, name });
    const asStatic = (declaration: Omit<HostDeclaration, "name">) => ({ ...declaration, name: "new" });
    const statics = [...this.#constructors.map(asStatic), ...this.#statics];
    if (statics.length > 0) this.#target.declareStatics(name, statics);
  }

  #member(name: string, given: readonly unknown[]): this {
    const signature = signatureOf(given);
    const types =
      typeof given[0] === "function"
        ? [this.#class, ...signature.types.slice(1)]
        : this.#withObject(signature);
    this.#target.declare({ global: true, ...signature, name, types, style: "plain" });
    return this;
  }

  /** A list that has the class, and one type for each of the function's parameters, is whole already. */
  #withObject({ types, fn }: Signature): Types {
    return types.includes(this.#class) && types.length === fn?.length ? types : [this.#class, ...types];
  }
}
