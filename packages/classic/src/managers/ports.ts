import { Status } from "@rtems/score";
import type { Executive, Identified } from "@rtems/score/internal";
import { type Limits, Manager, type Out } from "./manager.ts";

interface Port extends Identified {
  readonly internal: number;
  readonly external: number;
  readonly length: number;
}

const USUAL_ALIGNMENT = 8;

/** Dual-ported memory: an area that has one address for the processor and another for the outside. */
export class Ports extends Manager<Port> {
  constructor(executive: Executive, limits: Limits) {
    super(executive, "port", limits);
  }

  create(name: number, internal: number, external: number, length: number, out: Out<number>): Status {
    const { areaAlignment = USUAL_ALIGNMENT } = this.executive.memory.model;
    const invalid =
      (internal % areaAlignment !== 0 || external % areaAlignment !== 0) && Status.INVALID_ADDRESS;
    return this.open(name, out, invalid, (id) => ({ id, name, internal, external, length }));
  }

  delete(id: number): Status {
    return this.with(id, (port) => this.close(port));
  }

  /** An address outside the area stays as it is. */
  translate(id: number, address: number, from: "internal" | "external", out: Out<number>): Status {
    return this.query(id, out, (port) => {
      const offset = address - port[from];
      return offset >= 0 && offset < port.length
        ? port[from === "internal" ? "external" : "internal"] + offset
        : address;
    });
  }
}
