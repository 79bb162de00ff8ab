import { describeBytes, type Host, nextLink } from "@rhaikit/host";
import { type RequestOptions, type Response, request } from "./http.ts";

/** Past this a server is more likely to be going round than to be nearly done. */
const MAX_PAGES = 10_000;

function nextAfter({ url, headers }: Response): URL | undefined {
  const target = nextLink(headers);
  if (target === undefined) return undefined;
  if (!URL.canParse(target, url)) throw new Error(`the page after ${url} has the invalid URL ${target}`);
  return new URL(target, url);
}

/** A GET of `url`, and of each page that a `Link` header names as the next. */
export async function requestPages(
  host: Host,
  url: string,
  options: RequestOptions,
  most?: number,
): Promise<Response[]> {
  const pages = [await request(host, "GET", url, options)];
  const first = new URL(url);
  const seen = new Set([pages[0].url]);
  let bytes = pages[0].body.length;
  const refuse = (cause: string) => new Error(`cannot get the pages of ${url}: ${cause}`);

  for (
    let next = nextAfter(pages[0]);
    next && pages.length !== most;
    next = nextAfter(pages[pages.length - 1])
  ) {
    if (seen.has(next.href)) throw refuse(`they lead back to ${next.href}`);
    if (pages.length === MAX_PAGES) throw refuse(`there are more than the limit of ${MAX_PAGES}`);
    seen.add(next.href);
    // As with a redirect, another origin gets none of the script's credentials.
    const isHome = next.origin === first.origin;
    if (isHome) Object.assign(next, { username: first.username, password: first.password });
    const page = await request(host, "GET", next.href, {
      ...options,
      query: undefined,
      headers: isHome ? options.headers : undefined,
    });
    bytes += page.body.length;
    if (bytes > host.limits.urlBytes)
      throw refuse(`they are larger than the limit of ${describeBytes(host.limits.urlBytes)}`);
    pages.push(page);
  }
  return pages;
}
