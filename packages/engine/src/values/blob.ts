import { Kind, setOnPrototype } from "./kind.ts";
import { spend } from "./work.ts";

export class RhaiBlob {
  declare readonly kind: Kind.Blob;
  shared = false;
  length: number;

  /** Takes over `buffer`. Once the blob has grown or shrunk, only its first `length` bytes count. */
  constructor(public buffer: Uint8Array) {
    this.length = buffer.length;
  }

  /** A view of the bytes, good until the next `resize`. */
  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  /** Sets the length in amortized O(1). The caller fills any new bytes. */
  resize(length: number): void {
    if (length > this.buffer.length) {
      const larger = new Uint8Array(Math.max(length, this.length * 2));
      larger.set(this.bytes);
      this.buffer = larger;
    }
    this.length = length;
  }

  copy(): RhaiBlob {
    spend(this.length);
    return new RhaiBlob(this.buffer.slice(0, this.length));
  }
}
setOnPrototype(RhaiBlob, { kind: Kind.Blob });
