export interface SuiteResult {
  passed: number;
  failures: string[];
  /** How many cases were left out, by reason. */
  skipped: Map<string, number>;
}
