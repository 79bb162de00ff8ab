/** Bounds on data read from outside. Each is an error that names it. */
export interface DataLimits {
  /** Levels of nesting in a document. */
  nesting: number;
  /** Nodes of a YAML document after its aliases are expanded. */
  yamlNodes: number;
  cellBytes: number;
  columns: number;
  /** One JSON, YAML, TOML or XML document. */
  documentBytes: number;
  /** A table's source after decompression. */
  tableBytes: number;
  /** A response body that is held in memory. */
  urlBytes: number;
  urlSeconds: number;
  urlRedirects: number;
  /** What is captured from each output of a command. */
  outputBytes: number;
  /** Everything that one archive unpacks to. */
  archiveBytes: number;
}

const MB = 2 ** 20;
const GB = 2 ** 30;

export const DEFAULT_LIMITS: Readonly<DataLimits> = {
  nesting: 256,
  yamlNodes: 1_000_000,
  cellBytes: 16 * MB,
  columns: 16_384,
  documentBytes: 256 * MB,
  tableBytes: 2 * GB,
  urlBytes: 256 * MB,
  urlSeconds: 30,
  urlRedirects: 5,
  outputBytes: 500 * MB,
  archiveBytes: 16 * GB,
};

export function describeBytes(bytes: number): string {
  const rounded = (amount: number) => Math.round(amount * 10) / 10;
  if (bytes >= GB) return `${rounded(bytes / GB)} GB`;
  if (bytes >= MB) return `${rounded(bytes / MB)} MB`;
  if (bytes >= 1024) return `${rounded(bytes / 1024)} kB`;
  return bytes === 1 ? "1 byte" : `${bytes} bytes`;
}
