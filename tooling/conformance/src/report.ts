import type { SuiteResult } from "./suite.ts";

/** One fault can fail a hundred thousand vectors. */
const MOST_FAILURES_SHOWN = 100;

export function formatResult(suite: string, result: SuiteResult, seconds: number): string {
  const { passed, failures, notes = [] } = result;
  const reasons = [...result.skipped].sort(([a, m], [b, n]) => n - m || a.localeCompare(b));
  const skipped = reasons.reduce((total, [, count]) => total + count, 0);
  const hidden = failures.length - MOST_FAILURES_SHOWN;
  return [
    `${suite}: ${passed} passed, ${failures.length} failed, ${skipped} skipped (${seconds.toFixed(1)} s)`,
    ...reasons.map(([reason, count]) => `  skipped ${count}: ${reason}`),
    ...notes.map((note) => `  note: ${note}`),
    ...failures.slice(0, MOST_FAILURES_SHOWN).map((failure) => `  FAILED: ${failure}`),
    ...(hidden > 0 ? [`  and ${hidden} more failures`] : []),
  ].join("\n");
}
