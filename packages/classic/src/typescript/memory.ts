import type { Routine } from "@rtems/score";
import type { HeapInformation } from "@rtems/score/internal";
import type { Partitions } from "../managers/partitions.ts";
import type { Regions } from "../managers/regions.ts";
import { type Id, type Name, toName, toOptions, toTimeout, u32, type WaitOptions } from "./caller.ts";
import { ObjectDirectives } from "./object-directives.ts";
import { orderAttribute, type QueueOrder } from "./synchronization.ts";

/** Guest memory, such as `rtems.malloc` gives. */
export interface MemoryArea {
  readonly address: number;
  readonly length: number;
}

const checked = ({ address, length }: MemoryArea): [number, number] => [
  u32(address, "address"),
  u32(length, "length"),
];

export class PartitionDirectives extends ObjectDirectives<Partitions> {
  create(name: Name, options: MemoryArea & { readonly bufferSize: number }): Routine<Id> {
    return this.get("create", (id) =>
      this.manager.create(toName(name), ...checked(options), u32(options.bufferSize, "buffer size"), id),
    );
  }

  getBuffer(id: Id): Routine<number> {
    return this.get("get_buffer", (buffer) => this.manager.getBuffer(id, buffer));
  }

  returnBuffer(id: Id, buffer: number): Routine {
    return this.run("return_buffer", () => this.manager.returnBuffer(id, buffer));
  }
}

export class RegionDirectives extends ObjectDirectives<Regions> {
  create(name: Name, options: MemoryArea & QueueOrder & { readonly pageSize?: number }): Routine<Id> {
    const pageSize = u32(options.pageSize ?? 0, "page size");
    return this.get("create", (id) =>
      this.manager.create(toName(name), ...checked(options), pageSize, orderAttribute(options), id),
    );
  }

  extend(id: Id, area: MemoryArea): Routine {
    return this.run("extend", () => this.manager.extend(id, ...checked(area)));
  }

  getSegment(id: Id, size: number, options: WaitOptions = {}): Routine<number> {
    return this.get("get_segment", (segment) =>
      this.manager.getSegment(id, u32(size, "size"), toOptions(options), toTimeout(options), segment),
    );
  }

  returnSegment(id: Id, segment: number): Routine {
    return this.run("return_segment", () => this.manager.returnSegment(id, segment));
  }

  getSegmentSize(id: Id, segment: number): Routine<number> {
    return this.get("get_segment_size", (size) => this.manager.getSegmentSize(id, segment, size));
  }

  /** Returns the size that it had. */
  resizeSegment(id: Id, segment: number, size: number): Routine<number> {
    return this.get("resize_segment", (old) =>
      this.manager.resizeSegment(id, segment, u32(size, "size"), old),
    );
  }

  getInformation(id: Id): Routine<HeapInformation> {
    return this.get("get_information", (information) => this.manager.getInformation(id, information));
  }
}
