import type { Environment } from "./environment.ts";

export const portOf = (url: URL): number => Number(url.port || (url.protocol === "https:" ? 443 : 80));

/** Whether the URL's host is an address in a block such as `10.0.0.0/8`. Names are not looked up. */
function isInBlock({ hostname }: URL, block: string): boolean {
  const { BlockList, isIP } = process.getBuiltinModule("node:net");
  const bare = (address: string) => address.replace(/^\[|\]$/g, "");
  const [start, bits] = block.split("/");
  const version = isIP(bare(start));
  const isBlock = version !== 0 && /^\d+$/.test(bits) && Number(bits) <= (version === 4 ? 32 : 128);
  if (!isBlock || isIP(bare(hostname)) !== version) return false;
  const family = version === 4 ? "ipv4" : "ipv6";
  const list = new BlockList();
  list.addSubnet(bare(start), Number(bits), family);
  return list.check(bare(hostname), family);
}

function isExempt(url: URL, exemptions: string): boolean {
  return exemptions
    .toLowerCase()
    .split(/[\s,]+/)
    .some((entry) => {
      if (entry === "*" || `[${entry}]` === url.hostname) return true;
      if (entry.includes("/")) return isInBlock(url, entry);
      const [, name = entry, port] = /^(.+):(\d+)$/.exec(entry) ?? [];
      if (port !== undefined && Number(port) !== portOf(url)) return false;
      const domain = name.replace(/^\*?\.|\.$/g, "");
      const hostname = url.hostname.replace(/\.$/, "");
      return domain !== "" && (hostname === domain || hostname.endsWith(`.${domain}`));
    });
}

/** The proxy that the engine's environment names for `url`, by curl's variables. */
export function proxyFor(url: URL, env: Environment): string | undefined {
  const setting = (name: string) => env.peek(name) || env.peek(name.toUpperCase());
  const proxy = setting(url.protocol === "https:" ? "https_proxy" : "http_proxy") || setting("all_proxy");
  if (!proxy || isExempt(url, setting("no_proxy") ?? "")) return undefined;
  return proxy.includes("://") ? proxy : `http://${proxy}`;
}
