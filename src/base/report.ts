import { ConfigError, type Issue, type Warning } from './errors.js';
import { closest } from './suggest.js';

/** An issue, with what its source excerpt needs. */
export type Problem<Base extends Warning = Issue> = Base & {
  /** Characters to underline. Absent when it is not known what the line holds. */
  readonly length?: number | undefined;
  /** The underlined text may be a secret. */
  readonly masked?: boolean | undefined;
  /** The underlined text is a key, and the rest of the line is not to be shown. */
  readonly atKey?: boolean | undefined;
  /** A `required` issue about too many options or commands, not too few. */
  readonly isExcess?: boolean | undefined;
};

/** Whether another layer could put the problem right by setting something more. */
export function isOmission({ code, isExcess }: Problem): boolean {
  return (code === 'required' && !isExcess) || code === 'needs';
}

export interface FileLookup {
  readonly path: string;
  readonly found: boolean;
}

// Each suggestion compares with every known name; a cap keeps the cost linear.
const MAX_SUGGESTIONS = 50;

/** What one parse has to tell besides values. */
export class Report {
  errors: Problem[] = [];
  readonly warnings: Problem<Warning>[] = [];
  /** The text of each file and stream by its name, for excerpts. */
  readonly texts = new Map<string, string>();
  readonly files: FileLookup[] = [];
  /** Other paths that the result depends on, such as mounted secrets. */
  readonly dependencies: string[] = [];
  /** Captured extras; `at` orders them as typed. */
  readonly remaining: { at: number; text: string }[] = [];
  private suggestionsLeft = MAX_SUGGESTIONS;

  /** Runs `action`, and keeps the issues of a `ConfigError` that it throws. */
  attempt<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      for (const issue of error.issues) this.errors.push(issue);
      return undefined;
    }
  }

  keepErrors(matters: (problem: Problem) => boolean): void {
    this.errors = this.errors.filter(matters);
  }

  readonly warn = (warning: Warning | string): void => {
    this.warnings.push(
      typeof warning === 'string' ? { code: 'source', message: warning } : warning,
    );
  };

  readonly fail = (issue: Problem): void => void this.errors.push(issue);

  get maySuggest(): boolean {
    return this.suggestionsLeft > 0;
  }

  suggest(typed: string, candidates: () => Iterable<string>): string | undefined {
    return this.suggestionsLeft-- > 0 ? closest(typed, candidates()) : undefined;
  }
}
