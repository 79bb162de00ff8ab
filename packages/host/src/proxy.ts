import type { Environment } from "./environment.ts";

export const portOf = (url: URL): number => Number(url.port || (url.protocol === "https:" ? 443 : 80));

function isExempt(url: URL, exemptions: string): boolean {
  return exemptions
    .toLowerCase()
    .split(/[\s,]+/)
    .some((entry) => {
      if (entry === "*" || `[${entry}]` === url.hostname) return true;
      const [, name = entry, port] = /^(.+):(\d+)$/.exec(entry) ?? [];
      if (port !== undefined && Number(port) !== portOf(url)) return false;
      const domain = name.replace(/^\*?\./, "");
      return domain !== "" && (url.hostname === domain || url.hostname.endsWith(`.${domain}`));
    });
}

/** The proxy that the engine's environment names for `url`, by curl's variables. */
export function proxyFor(url: URL, env: Environment): string | undefined {
  const setting = (name: string) => env.peek(name) || env.peek(name.toUpperCase());
  const proxy = setting(url.protocol === "https:" ? "https_proxy" : "http_proxy") || setting("all_proxy");
  if (!proxy || isExempt(url, setting("no_proxy") ?? "")) return undefined;
  return proxy.includes("://") ? proxy : `http://${proxy}`;
}
