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
  /** If the rows are of several kinds, each kind also has a mean of its own. */
  readonly kind?: string;
}

/** Median times, and each peer's divided by that of `subject`. */
export function formatComparison(rows: readonly Row[], subject: string): string {
  const peers = [...new Set(rows.flatMap((row) => [...row.seconds.keys()]))].filter(
    (name) => name !== subject,
  );
  const time = (row: Row, runner: string): number => median(row.seconds.get(runner) ?? []);
  const ratio = (row: Row, peer: string): number => time(row, peer) / time(row, subject);
  const mean = (peer: string, among: readonly Row[]): string => {
    const ratios = among.filter((row) => row.seconds.has(peer)).map((row) => ratio(row, peer));
    return ratios.length > 0 ? geometricMean(ratios).toFixed(2) : "-";
  };
  const meanRow = (name: string, among: readonly Row[]): string[] => [
    name,
    "",
    ...peers.flatMap((peer) => ["", mean(peer, among)]),
  ];
  const kinds = [...new Set(rows.flatMap((row) => row.kind ?? []))];
  const kindRows = kinds.map((kind) =>
    meanRow(
      `  ${kind}`,
      rows.filter((row) => row.kind === kind),
    ),
  );
  const peerCells = (row: Row, peer: string): string[] =>
    row.seconds.has(peer) ? [`${time(row, peer).toFixed(2)} s`, ratio(row, peer).toFixed(2)] : ["-", "-"];

  return formatTable([
    ["program", subject, ...peers.flatMap((peer) => [peer, "ratio"])],
    ...rows.map((row) =>
      row.problem
        ? [row.name, "FAILED"]
        : [row.name, `${time(row, subject).toFixed(2)} s`, ...peers.flatMap((peer) => peerCells(row, peer))],
    ),
    ...(peers.length > 0 ? [meanRow("geometric mean", rows), ...(kinds.length > 1 ? kindRows : [])] : []),
  ]);
}
