import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  test: {
    // Installing needs a package registry, so those tests run apart: `npm run test:install`.
    include:
      mode === "install"
        ? ["test/**/*.install.ts"]
        : ["test/**/*.test.ts", "{solver,checker,proofs-format}/test/**/*.test.ts"],
    // Vitest would leave one core idle, which on a small machine doubles the time.
    maxWorkers: availableParallelism(),
    globalSetup: "test/support/global-setup.ts",
    setupFiles: "test/support/between-tests.ts",
    // No test asserts a duration: these only end one that hangs.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
}));
