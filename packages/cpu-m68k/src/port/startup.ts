import type { Startup } from "@rtems/score";
import { unmet } from "@rtems/score/internal";
import { Sr } from "../state.ts";
import { TABLE_BYTES } from "../vectors.ts";
import { type PortCore, R, Reserved } from "./core.ts";
import { claimVectors, enterVirtualTable, hardwareTable } from "./vector-table.ts";

export class M68kStartup implements Startup {
  readonly reservedBytes: number = Reserved.bytes;
  private hasStartFile = true;

  constructor(private readonly core: PortCore) {}

  standInForStartFile(reserved: number, stackTop: number): void {
    const { core } = this;
    this.hasStartFile = false;
    core.changeSr(Sr.systemByte, core.taskState | Sr.interruptMask);
    core.set(R.sp, stackTop);
    if (core.features.hasVbr) core.cpu.controls.write("vbr", core.binding.ramBegin ?? 0);
    this.openGates(reserved);
    core.cpu.continueAt(reserved + Reserved.parkGate);
  }

  unmetRequirements(): string[] {
    const { core } = this;
    const { sr, features, binding } = core;
    const table = binding.hardware.arena.find(hardwareTable(core), TABLE_BYTES);
    return unmet({
      "stay in supervisor mode": sr & Sr.supervisor,
      "set the M bit": !features.hasSeparateStacks || sr & Sr.master,
      "set the interrupt level to 7": (sr & Sr.interruptMask) === Sr.interruptMask,
      "keep the stack pointer even": core.get(R.sp) % 2 === 0,
      "point the VBR at a vector table in RAM": !features.hasVbr || table?.writable === true,
      "have memory at address 0 for the vector table": features.hasVbr || table !== undefined,
    });
  }

  /** The table keeps the handlers that the program or its monitor has, or later writes into it. */
  takeOver(reserved: number): void {
    const { core } = this;
    const { cpu, features } = core;
    if (this.hasStartFile) this.openGates(reserved);
    claimVectors(core);
    if (features.hasSeparateStacks && core.sr & Sr.master)
      cpu.status.writeStack("isp", reserved + Reserved.earlyInterruptStack);
    // The compiler was made for the 68020, and makes odd accesses of its own even when told not to.
    if (!features.allowsOddAddresses) cpu.allowOddOperands();
    // An RTEMS BSP would link Motorola's package for what a 68040 lacks.
    cpu.fpu.hasSoftwarePackage = true;
  }

  private openGates(reserved: number): void {
    const { core } = this;
    const { returned, parked, trapped } = core.binding.entries;
    const gates = new Map<number, () => void>([
      [Reserved.returnGate, returned],
      [Reserved.parkGate, parked],
      [Reserved.vectorGate, trapped],
      [Reserved.virtualTableGate, () => enterVirtualTable(core)],
    ]);
    core.reserved = reserved;
    core.cpu.intercept(reserved, Reserved.bytes, (address) => gates.get(address - reserved));
  }
}
