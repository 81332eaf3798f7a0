import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts", "{solver,checker,proofs-format}/test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    // No test asserts a duration: these only end one that hangs.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
