import type { Architecture, Image } from "@rtems/image";
import { type Board, type CpuDefinition, defineBoard, findMisfit } from "@rtems/machine";
import type { BoardSupport } from "@rtems/score";
import { CommandError } from "./failure.ts";

interface Entry {
  readonly architecture: Architecture;
  load(): Promise<Board>;
  /** The executive's BSP for it, given the board as the options have changed it. */
  support(board: Board): Promise<BoardSupport>;
}

/** Boards and processors are imported on demand, so that a run loads only its own architecture. */
const BOARDS: Readonly<Record<string, Entry>> = {
  erc32: {
    architecture: "sparc",
    load: async () => (await import("@rtems/bsp-erc32")).erc32,
    support: async (board) => (await import("@rtems/bsp-erc32/support")).erc32Support(board),
  },
  leon3: {
    architecture: "sparc",
    load: async () => (await import("@rtems/bsp-leon")).leon3,
    support: async (board) => (await import("@rtems/bsp-leon/support")).leon3Support(board),
  },
};

const PROCESSORS: Partial<Record<Architecture, (model: string, clock: number) => Promise<CpuDefinition>>> = {
  sparc: async (model, clock) => (await import("@rtems/cpu-sparc")).sparc({ model: model as never, clock }),
};

const NAMES = Object.keys(BOARDS).join(", ");

export function allBoards(architecture?: Architecture): Promise<Board[]> {
  const entries = Object.values(BOARDS).filter(
    (entry) => architecture === undefined || entry.architecture === architecture,
  );
  return Promise.all(entries.map((entry) => entry.load()));
}

function entryNamed(name: string): Entry {
  const entry = Object.hasOwn(BOARDS, name) ? BOARDS[name] : undefined;
  if (entry === undefined) throw new CommandError(`unknown board "${name}"; the boards are ${NAMES}`);
  return entry;
}

export const boardNamed = (name: string): Promise<Board> => entryNamed(name).load();

export const supportFor = (board: Board): Promise<BoardSupport> => entryNamed(board.name).support(board);

/** The one board whose architecture and memory suit the image. */
export async function inferBoard(image: Image, file: string): Promise<Board> {
  const boards = await allBoards(image.architecture);
  if (boards.length === 0)
    throw new CommandError(`${file}: no board runs ${image.architecture} programs; the boards are ${NAMES}`);
  const [board, ...others] = boards.filter((candidate) => findMisfit(candidate, image) === undefined);
  if (board === undefined) {
    throw new CommandError(
      `${file} fits no board: ${boards.map((candidate) => findMisfit(candidate, image)).join("; ")}`,
    );
  }
  if (others.length > 0) {
    const names = [board, ...others].map(({ name }) => name).join(", ");
    throw new CommandError(`${file} fits several boards; choose one with --board: ${names}`);
  }
  return board;
}

export async function withProcessor(board: Board, model: string): Promise<Board> {
  const cpu = await PROCESSORS[board.cpu.architecture]?.(model, board.cpu.frequency);
  return defineBoard({ ...board, cpu: cpu ?? board.cpu });
}
