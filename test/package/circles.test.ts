// The linter's rule against import circles, tried on the project's own configuration.
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ESLint } from "eslint";
import { expect, onTestFinished, test } from "vitest";
import { ROOT } from "../support/build";

test("a circle of run-time imports is an error, and one through a type is not", async () => {
  const cwd = fs.mkdtempSync(join(tmpdir(), "tsbtor-circles-"));
  onTestFinished(() => fs.rmSync(cwd, { recursive: true }));
  const calling = (next: string) =>
    `import { run as next } from "./${next}";\nexport const run = (): unknown => next();\n`;
  const files = {
    a: calling("b"),
    b: calling("c"),
    c: calling("a"),
    user: calling("typed"),
    typed: 'import type { run as Run } from "./user";\nexport const run: typeof Run = () => 0;\n',
  };
  fs.mkdirSync(join(cwd, "solver/src/api"), { recursive: true });
  for (const [name, text] of Object.entries(files)) {
    fs.writeFileSync(join(cwd, `solver/src/api/${name}.ts`), text);
  }
  const eslint = new ESLint({ cwd, overrideConfigFile: join(ROOT, "eslint.config.js") });
  const results = await eslint.lintFiles(Object.keys(files).map((it) => `solver/src/api/${it}.ts`));
  const broken = results.map(({ messages }) => messages.map(({ ruleId }) => ruleId).join());
  expect(broken).toEqual(["import-x/no-cycle", "import-x/no-cycle", "import-x/no-cycle", "", ""]);
});
