import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { workspace } from "./support.ts";

test("text is hashed as UTF-8, and a file of several chunks as a whole", async () => {
  const content = "é".repeat(1_500_000);
  const expected = createHash("sha512").update(content).digest("hex");
  const script =
    'let text = file_read("a"); [sha512(text), sha512(text.to_blob()), file_hash("a", "SHA-512")]';
  expect(await workspace({ a: content }).run(script)).toEqual([expected, expected, expected]);
});

test("the key of an HMAC comes first", async () => {
  // Test case 2 of RFC 4231.
  expect(await workspace().run('hmac_sha256("Jefe", "what do ya want for nothing?")')).toBe(
    "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843",
  );
});

test("base64 takes both alphabets and line breaks, and nothing else", async () => {
  const { run, failure } = workspace();
  expect(await run('[base64_encode(base64_decode("-_\\n8")), base64_encode("")]')).toEqual(["+/8=", ""]);
  expect(await failure('base64_decode("ab*d")')).toContain('"*" at character 3');
  expect(await failure('base64_decode("abcde")')).toContain("cut short");
  expect(await failure('file_hash("a", "crc")')).toContain("is not one of sha256");
});
