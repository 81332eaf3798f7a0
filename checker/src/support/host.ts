// What the JavaScript host can tell about its memory. Node tells all that we need. A browser tells
// nothing that is current or that a worker can read, so there `limits.ts` relies on its own count.

/** Amounts in bytes. */
export interface Memory {
  /** What the process holds, and what the machine or its container has. */
  readonly resident: number;
  readonly physical: number;
  /** What the objects on V8's heap take, and the size at which V8 would abort the process. */
  readonly heap: number;
  readonly heapLimit: number;
}

/** The part of Node's `process` that is used here. No import names Node, for the sake of bundlers. */
interface NodeProcess {
  readonly memoryUsage: { rss(): number };
  constrainedMemory(): number | undefined;
  getBuiltinModule?(name: "node:os"): { totalmem(): number };
  getBuiltinModule?(name: "node:v8"): {
    getHeapStatistics(): { used_heap_size: number; heap_size_limit: number };
  };
}

let physical: number | undefined;

export function measureMemory(): Memory | undefined {
  const node = (globalThis as { process?: NodeProcess }).process;
  if (!node?.getBuiltinModule) return undefined;
  physical ??= Math.min(
    node.getBuiltinModule("node:os").totalmem(),
    node.constrainedMemory() || Infinity,
  );
  const heap = node.getBuiltinModule("node:v8").getHeapStatistics();
  return {
    resident: node.memoryUsage.rss(),
    physical,
    heap: heap.used_heap_size,
    heapLimit: heap.heap_size_limit,
  };
}
