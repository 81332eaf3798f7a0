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

let physical: number | undefined;

export function measureMemory(): Memory | undefined {
  // No import names Node, for the sake of bundlers.
  const node = (globalThis as { process?: NodeJS.Process }).process;
  if (!node?.getBuiltinModule) return undefined;
  const allowed = (): number => node.constrainedMemory() || Infinity;
  physical ??= Math.min(node.getBuiltinModule("node:os").totalmem(), allowed());
  const statistics = node.getBuiltinModule("node:v8").getHeapStatistics();
  const { used_heap_size: heap, heap_size_limit: heapLimit } = statistics;
  return { resident: node.memoryUsage.rss(), physical, heap, heapLimit };
}
