import { Kind, setOnPrototype } from "./kind.ts";

const typeKeys = new WeakMap<object, number>();
/** The keys below this stand for the kinds of built-in values. */
let nextTypeKey = 32;

function typeKeyOf(object: object): number {
  const prototype: object = Object.getPrototypeOf(object) ?? Object.prototype;
  let key = typeKeys.get(prototype);
  if (key === undefined) {
    key = nextTypeKey++;
    typeKeys.set(prototype, key);
  }
  return key;
}

/** An instance of one of the host's classes. Scripts reach it only through registered functions. */
export class HostObject {
  declare readonly kind: Kind.Host;
  shared = false;
  /** Stands for the class in call-site caches, as `kind` does for other values. */
  readonly typeKey: number;

  constructor(readonly object: object) {
    this.typeKey = typeKeyOf(object);
  }

  /** Set by the runtime, since whether a type is cloned depends on the engine that is running. */
  static cloneForWriting: (object: object) => object = (object) => object;

  get className(): string {
    const name: unknown = Object.getPrototypeOf(this.object)?.constructor?.name;
    return typeof name === "string" && name !== "" ? name : "object";
  }

  copy(): HostObject {
    return new HostObject(HostObject.cloneForWriting(this.object));
  }
}
setOnPrototype(HostObject, { kind: Kind.Host });
