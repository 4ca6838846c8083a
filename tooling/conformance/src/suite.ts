import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface SuiteResult {
  passed: number;
  failures: string[];
  /** How many cases were left out, by reason. */
  skipped: Map<string, number>;
  /** Worth reading, but neither a pass nor a failure. */
  notes?: string[];
}

export type Verdict =
  | { readonly kind: "passed"; readonly notes?: readonly string[] }
  | { readonly kind: "failed"; readonly message: string }
  | { readonly kind: "skipped"; readonly reason: string };

/** A suite's data or one of its tools is missing. The message says which. */
export class CannotRun extends Error {}

export function tally(verdicts: readonly Verdict[]): SuiteResult {
  const result: Required<SuiteResult> = { passed: 0, failures: [], skipped: new Map(), notes: [] };
  for (const verdict of verdicts) {
    if (verdict.kind === "passed") {
      result.passed++;
      result.notes.push(...(verdict.notes ?? []));
    } else if (verdict.kind === "failed") {
      result.failures.push(verdict.message);
    } else {
      result.skipped.set(verdict.reason, (result.skipped.get(verdict.reason) ?? 0) + 1);
    }
  }
  return result;
}

/** Evenly spaced items, the same on every run. */
export function spread<Item>(items: readonly Item[], count: number): Item[] {
  const step = Math.ceil(items.length / count);
  return items.filter((_, index) => index % step === 0);
}

export function inTemporaryFolder<Result>(work: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), "rtems-sim-conformance-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
