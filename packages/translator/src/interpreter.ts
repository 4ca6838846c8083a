import type { Arena } from "./arena.ts";
import {
  ABORTED,
  type Access,
  type HostCall,
  type Jump,
  type Path,
  type Statement,
} from "./ir/instruction.ts";
import { choice, type Operator, type Raw } from "./ir/operators.ts";
import type { RegisterFile } from "./ir/registers.ts";
import { normalize, type Value } from "./ir/value.ts";
import type { Memory } from "./memory.ts";
import type { Processor, Timebase } from "./processor.ts";
import type { Site } from "./sites.ts";

/** Most values are leaves, and this much is small enough for the host to inline. */
export const evaluate = (value: Value): Raw => (value.operator === undefined ? value.raw : compute(value));

function compute(value: Value): Raw {
  const { operator, b } = value;
  const a = evaluate(value.a as Value);
  if (operator === choice) return evaluate((a ? b : value.c) as Value);
  return (operator as Operator).apply(a, b === undefined ? 0 : evaluate(b));
}

/**
 * The first tier, and the reference for the second: it walks an instruction's IR and notes what the
 * instruction did. Devices, faults and host calls only ever run here.
 */
export class Interpreter {
  constructor(
    private readonly processor: Processor,
    private readonly arena: Arena,
    private readonly registers: RegisterFile,
    private readonly time: Timebase,
  ) {}

  /** Runs one instruction and returns the jump that ended it, or nothing if host code aborted it. */
  execute(site: Site): Jump | undefined {
    const { meaning, cycles } = site.instruction;
    meaning.address.raw = site.address;
    this.time.now += cycles;
    let path: Path = meaning.path;
    for (let index = 0; ; index++) {
      const statement = path[index] as Statement;
      switch (statement.kind) {
        case "read":
          statement.value.raw = this.registers.get(statement.register);
          break;
        case "write":
          this.registers.set(statement.register, evaluate(statement.value));
          break;
        case "jump":
          if ((site.pathsTaken & (1 << statement.path)) === 0) {
            site.pathsTaken |= 1 << statement.path;
            site.profileVersion++;
          }
          return statement;
        case "hold":
          statement.result.raw = evaluate(statement.value);
          break;
        case "when":
          if (evaluate(statement.condition)) {
            path = statement.body;
            index = -1;
          }
          break;
        case "load":
          if (!this.load(site, statement)) return undefined;
          break;
        case "store":
          if (!this.store(site, statement)) return undefined;
          break;
        case "charge":
          this.time.now += statement.cycles;
          break;
        case "call":
          if (!this.call(statement)) return undefined;
          break;
      }
    }
  }

  private load(site: Site, access: Access): boolean {
    const { size, value } = access;
    const address = addressOf(access);
    const memory = this.resolve(site, access, address);
    if (memory !== undefined) {
      this.time.now += memory.waitStates.read[size];
      value.raw = memory.read(address as number, size);
      return true;
    }
    const loaded = this.processor.load(fullAddress(access), size, access.alignment);
    if (loaded === ABORTED) return false;
    value.raw = normalize(value.type, loaded);
    return true;
  }

  private store(site: Site, access: Access): boolean {
    const { size } = access;
    const value = evaluate(access.value);
    const address = addressOf(access);
    const memory = this.resolve(site, access, address);
    if (memory === undefined || memory.isGuarded(address, size) || memory.isWatched(address, size)) {
      return this.processor.store(fullAddress(access), size, access.alignment, value) !== ABORTED;
    }
    this.time.now += memory.waitStates.write[size];
    memory.write(address, size, value);
    return true;
  }

  /** The memory that serves an access directly, noted in the site's profile. */
  private resolve(site: Site, access: Access, address: number): Memory | undefined {
    if ((address & (access.alignment - 1)) !== 0) return undefined;
    const last = site.memories[access.index];
    if (last?.contains(address, access.size)) return last;
    let memory = this.arena.find(address, access.size);
    if (access.kind === "store" && !memory?.writable) memory = undefined;
    if (memory !== last) {
      const length = Math.max(site.memories.length, access.index + 1);
      site.memories = Array.from({ length }, (_, index) =>
        index === access.index ? memory : site.memories[index],
      );
      site.profileVersion++;
    }
    return memory;
  }

  private call({ host, values, result }: HostCall): boolean {
    const returned = host(...(values.map(evaluate) as never[]));
    if (returned === ABORTED) return false;
    if (result !== undefined) result.raw = normalize(result.type, returned as Raw);
    return true;
  }
}

function fullAddress({ address: { raw } }: Access): Raw {
  return typeof raw === "number" ? raw >>> 0 : BigInt.asUintN(64, raw);
}

/** Good only for finding a memory: a 64-bit address may be rounded, but never to below 4 GiB. */
function addressOf(access: Access): number {
  const { raw } = access.address;
  return typeof raw === "number" ? raw >>> 0 : Number(BigInt.asUintN(64, raw));
}
