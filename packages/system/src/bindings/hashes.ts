import { type Define, param } from "@rhaikit/engine";
import { hostOf, pathParam } from "@rhaikit/host";
import { ALGORITHMS, base64Decode, digest, fileHash, hmacSha256 } from "../hashes.ts";
import { crypto } from "../libraries.ts";
import { WITH_FILE } from "./files.ts";
import { dataParam } from "./kinds.ts";

const DIGEST_STARTS = { sha256: "ba7816bf", sha512: "ddaf35a1", sha1: "a9993e36", md5: "90015098" } as const;

export function declareHashes(define: Define): void {
  for (const algorithm of ALGORITHMS) {
    define(algorithm, {
      params: { data: dataParam },
      returns: "string",
      doc: `The ${algorithm.toUpperCase().replace("SHA", "SHA-")} digest of text or a blob, in lower-case hexadecimal.`,
      example: `${algorithm}("abc").sub_string(0, 8) // => "${DIGEST_STARTS[algorithm]}"`,
      run: ({ data }) => digest(algorithm, data),
    });
  }

  define("file_hash", {
    params: { path: pathParam, algorithm: param.optional("string", "sha256") },
    returns: "string",
    doc: "The digest of a file of any size, by sha256 (the default), sha512, sha1 or md5.",
    example: `${WITH_FILE}file_hash(p, "md5") == md5("hello") // => true`,
    run: ({ path, algorithm }, ctx) => fileHash(hostOf(ctx.engine), path, algorithm, ctx),
  });

  define("hmac_sha256", {
    params: { key: dataParam, data: dataParam },
    returns: "string",
    doc: "The HMAC of data under a key, in lower-case hexadecimal.",
    example: 'hmac_sha256("key", "message").len() // => 64',
    run: ({ key, data }) => hmacSha256(key, data),
  });

  define("base64_encode", {
    params: { data: dataParam },
    returns: "string",
    doc: "Text or a blob in standard base64, with padding.",
    example: 'base64_encode("hi") // => "aGk="',
    run({ data }, ctx) {
      ctx.reserve({ string: 4 * Math.ceil(Buffer.byteLength(data) / 3) });
      return Buffer.from(data).toString("base64");
    },
  });

  define("base64_decode", {
    params: { text: "string" },
    returns: "blob",
    doc: "The bytes of standard or URL-safe base64. Any other character throws.",
    example: 'base64_decode("aGk=").as_string() // => "hi"',
    run: ({ text }) => base64Decode(text),
  });

  define("uuid", {
    returns: "string",
    doc: "A random UUID (version 4).",
    example: "uuid().len() // => 36",
    run: () => crypto().randomUUID(),
  });
}
