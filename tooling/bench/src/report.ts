import { availableParallelism, cpus, loadavg, machine, totalmem, type } from "node:os";
import { geometricMean, type Measurement, median } from "./measurement.ts";

export function describeHost(): string {
  const processor = `${cpus()[0]?.model.trim() ?? "unknown processor"}, ${availableParallelism()} cores`;
  const memory = `${(totalmem() / 2 ** 30).toFixed(0)} GiB`;
  const load = `load ${loadavg()[0]?.toFixed(1)}`;
  return `${processor}, ${memory}, ${type()} ${machine()}, Node ${process.versions.node}, ${load}`;
}

/** The first column is set to the left and the others to the right. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widthOf(column)) : cell.padStart(widthOf(column));
  return rows.map((row) => row.map(pad).join("   ").trimEnd()).join("\n");
}

export interface Row extends Measurement {
  readonly name: string;
}

/** Median times, and each peer's divided by that of `subject`. */
export function formatComparison(rows: readonly Row[], subject: string): string {
  const peers = [...new Set(rows.flatMap((row) => [...row.seconds.keys()]))].filter(
    (name) => name !== subject,
  );
  const time = (row: Row, runner: string): number => median(row.seconds.get(runner) ?? []);
  const ratio = (row: Row, peer: string): number => time(row, peer) / time(row, subject);
  const mean = (peer: string): number =>
    geometricMean(rows.filter((row) => row.seconds.has(peer)).map((row) => ratio(row, peer)));
  const peerCells = (row: Row, peer: string): string[] =>
    row.seconds.has(peer) ? [`${time(row, peer).toFixed(2)} s`, ratio(row, peer).toFixed(2)] : ["-", "-"];

  return formatTable([
    ["program", subject, ...peers.flatMap((peer) => [peer, "ratio"])],
    ...rows.map((row) =>
      row.problem
        ? [row.name, "FAILED"]
        : [row.name, `${time(row, subject).toFixed(2)} s`, ...peers.flatMap((peer) => peerCells(row, peer))],
    ),
    ...(peers.length > 0
      ? [["geometric mean", "", ...peers.flatMap((peer) => ["", mean(peer).toFixed(2)])]]
      : []),
  ]);
}
