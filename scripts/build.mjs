// Usage: node scripts/build.mjs [--declarations] [BUNDLE...]
// The way into the build. It is JavaScript because on a fresh clone it runs before anything that
// could read TypeScript is installed. The work is in bundler.ts.
import "./setup.mjs";
import { fileURLToPath } from "node:url";

const { createJiti } = await import("jiti");
const fsCache = fileURLToPath(new URL("../node_modules/.cache/jiti", import.meta.url));
await createJiti(import.meta.url, { fsCache }).import("./bundler.ts");
