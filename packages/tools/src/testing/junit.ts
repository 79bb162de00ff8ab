import { renderDiagnostic } from "@rhaikit/engine";
import type { TestResult } from "./run-tests.ts";

/** What XML 1.0 cannot hold, even as a reference. */
const FORBIDDEN = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function escaped(text: string, special = /[&<>\r]/g): string {
  return text
    .replace(FORBIDDEN, "\ufffd")
    .replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

function attributes(all: Readonly<Record<string, string | number>>): string {
  return Object.entries(all)
    .map(([name, value]) => ` ${name}="${escaped(String(value), /[&<>"\t\n\r]/g)}"`)
    .join("");
}

const seconds = (milliseconds: number) => (milliseconds / 1000).toFixed(3);

function totals(results: readonly TestResult[]): string {
  const failures = results.filter(({ passed }) => !passed).length;
  const time = seconds(results.reduce((sum, { milliseconds }) => sum + milliseconds, 0));
  return attributes({ tests: results.length, failures, errors: 0, time });
}

function testCase({ name, line, error, output, milliseconds }: TestResult, file: string): string[] {
  const open = `    <testcase${attributes({ name, classname: file, file, line, time: seconds(milliseconds) })}`;
  const details = [
    error &&
      `<failure${attributes({ message: error.message, type: error.kind })}>${escaped(renderDiagnostic(error))}</failure>`,
    output.length > 0 && `<system-out>${escaped(output.join("\n"))}</system-out>`,
  ].flatMap((element) => (element ? `      ${element}` : []));
  return details.length > 0 ? [`${open}>`, ...details, "    </testcase>"] : [`${open}/>`];
}

/** A JUnit report, with a suite for each script. */
export function junitXml(results: readonly TestResult[]): string {
  const suites = new Map<string, TestResult[]>();
  for (const result of results) {
    const name = result.source ?? "script";
    if (!suites.get(name)?.push(result)) suites.set(name, [result]);
  }
  const lines = [...suites].flatMap(([name, own]) => [
    `  <testsuite${attributes({ name })}${totals(own)}>`,
    ...own.flatMap((result) => testCase(result, name)),
    "  </testsuite>",
  ]);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${totals(results)}>`,
    ...lines,
    "</testsuites>",
    "",
  ].join("\n");
}
