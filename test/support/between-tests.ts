import { setImmediate } from "node:timers/promises";
import { beforeEach } from "vitest";

// Vitest fails a run when a worker has not read its messages for a minute, which a file of
// synchronous tests would otherwise never do.
beforeEach(() => setImmediate());
