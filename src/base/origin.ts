/** Where a value came from. Lines and columns count from 1 and point at the value. */
export interface Origin {
  /** `default`, `file`, `stream`, `dotenv`, `env`, `argv`, or a name of a source's own. */
  readonly source: string;
  /** The file, variable or option, as the user spelled it. */
  readonly name: string;
  readonly line?: number;
  readonly column?: number;
}

/** `serve.toml:7`, `SERVE_PORT` or `--port`. */
export function describeOrigin(origin: Origin): string {
  return origin.line === undefined ? origin.name : `${origin.name}:${origin.line}`;
}

export const DEFAULT_ORIGIN: Origin = Object.freeze({ source: 'default', name: 'default' });
