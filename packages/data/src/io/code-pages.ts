/** Guesses the code page of text that is not Unicode. */
import { iconv, jschardet } from "../core/libraries.ts";
import { asBuffer, REPLACEMENT } from "./encodings.ts";

/** The legacy code pages that are guessed among, by their names in iconv-lite. */
const CODE_PAGES: Readonly<Record<string, string>> = {
  cp1252: "windows-1252",
  cp1250: "windows-1250",
  cp1251: "windows-1251",
  cp1253: "windows-1253",
  cp1254: "windows-1254",
  cp1255: "windows-1255",
  cp1256: "windows-1256",
  cp932: "shift_jis",
  gb18030: "gbk",
  cp949: "euc-kr",
  big5hkscs: "big5",
};

/** What Excel still writes as "CSV (Macintosh)" and "CSV (MS-DOS)". */
const OLDER_PAGES: Readonly<Record<string, string>> = { "mac-roman": "macintosh", cp850: "cp850" };

const WESTERN = CODE_PAGES.cp1252;
const EVIDENCE_BYTES = 32 * 1024;

/** The pages, likeliest first. */
function detected(evidence: Buffer, pages: Readonly<Record<string, string>>): string[] {
  const guesses = jschardet().chardet.detectAll(evidence, {
    includeEncodings: Object.keys(pages),
    compatNames: false,
    ignoreThreshold: true,
  });
  return guesses.map((guess) => pages[guess.encoding ?? ""]).filter(Boolean);
}

export function guessCodePage(sample: Uint8Array): string {
  // Lines of plain ASCII say nothing, and would crowd out those that do.
  const lines = asBuffer(sample)
    .toString("latin1")
    .split(/[\r\n]/);
  const telling = lines.filter((line) => /[\x80-\xff]/.test(line)).join("\n");
  const start = Math.max(telling.search(/[\x80-\xff]/) - 100, 0);
  const evidence = Buffer.from(`${telling.slice(start, start + EVIDENCE_BYTES)}\n`, "latin1");
  const pages = detected(evidence, CODE_PAGES);
  const fits = (page: string) => !iconv().getDecoder(page).write(asBuffer(sample)).includes(REPLACEMENT);
  const readable = pages.filter(fits);
  const textIn = (page: string) => iconv().decode(evidence, page);
  const guess = readable.find((page) => isPlausible(textIn(page))) ?? readable[0] ?? WESTERN;
  const hasRival = (guess === CODE_PAGES.cp1250 || guess === CODE_PAGES.cp1254) && fits(WESTERN);
  const likeliest = hasRival && isBetterSpelled(textIn(WESTERN), textIn(guess)) ? WESTERN : guess;
  return westernPageThatSpells(evidence, textIn(likeliest)) ?? likeliest;
}

/** A capital, a sign or a letter of another script inside a Latin word, or an unreadable byte. */
const BROKEN_WORD = new RegExp(
  [
    "\\p{Ll}(?![A-Z])\\p{Lu}",
    "[A-Z](?![A-Z])\\p{Lu}[a-z]",
    "[A-Za-z][^\\0-\\x7f\\p{sc=Latin}’´–—…·\\u00a0\\u00ad][a-z]",
    "[a-z][‚„ƒ†‡ˆ‰˜¤¢\\ufffd]|[\\ufffd‡ƒ‚][a-z]",
  ].join("|"),
  "u",
);

/** Where the likeliest page breaks words, a Western one that makes words of one language. */
function westernPageThatSpells(evidence: Buffer, likeliest: string): string | undefined {
  if (!BROKEN_WORD.test(likeliest)) return undefined;
  const strayIn = (page: string) => strayLetters(iconv().decode(evidence, page));
  const spellsWords = (page: string) => {
    const text = iconv().decode(evidence, page);
    return (
      !BROKEN_WORD.test(text) &&
      !/[^\0-\x7f]{4}|[\u2500-\u25ff]/.test(text) &&
      /(?![a-zA-Z])\p{L}/u.test(text)
    );
  };
  return [WESTERN, ...detected(evidence, OLDER_PAGES), ...Object.values(OLDER_PAGES)]
    .filter(spellsWords)
    .sort((a, b) => strayIn(a) - strayIn(b))[0];
}

const OTHER_ALPHABET = "[\\p{sc=Cyrillic}\\p{sc=Greek}\\p{sc=Hebrew}\\p{sc=Arabic}]";
/** What no language writes: two alphabets in a word, a loose accent, a sign inside a word, or Polish ń before a vowel. */
const MISSPELLING = new RegExp(
  `(?<=[a-z])${OTHER_ALPHABET}|${OTHER_ALPHABET}(?=[a-z])|[˝˘˛ˇ]|(?<=[a-z])[¹³¿¯¾](?=[a-z])|ń(?=[aeiou])`,
  "giu",
);

/** With only a few telling bytes, the detector's statistics often favour a page that makes nonsense of them. */
function isPlausible(decoded: string): boolean {
  const telling = decoded.match(/[^\0-\x7f]/g)?.length ?? 0;
  return (decoded.match(MISSPELLING)?.length ?? 0) * 2 < telling;
}

/** The letters past ASCII of the languages that the Latin code pages serve. */
const ALPHABETS = Object.values({
  french: "àâæçéèêëîïôœùûüÿ",
  german: "äöüßé",
  spanish: "áéíñóúüªº",
  portuguese: "áâãàçéêíóôõúªº",
  italian: "àèéìòù",
  nordic: "åäæöøéü",
  icelandic: "áðéíóúýþæö",
  polish: "ąćęłńóśźż",
  czech: "áčďéěíňóřšťúůýž",
  slovak: "áäčďéíĺľňóôŕšťúýž",
  hungarian: "áéíóöőúüű",
  croatian: "čćđšž",
  romanian: "ăâîşţ",
  turkish: "âçğıîöşûü",
});

/** How many of the text's different letters are foreign to the language that has most of them. */
function strayLetters(text: string): number {
  const letters = [...new Set(text.toLowerCase().match(/(?![a-z])\p{L}/gu))];
  return Math.min(
    ...ALPHABETS.map((alphabet) => letters.filter((letter) => !alphabet.includes(letter)).length),
  );
}

/** The Western page is by far the commonest, so it is enough for it to do as well as a flawed rival. */
function isBetterSpelled(western: string, rival: string): boolean {
  const strays = strayLetters(rival);
  return strays > 0 && strayLetters(western) <= strays && !/[a-z][¹³¿¯¾£¥][a-z]/i.test(western);
}
