import js from "@eslint/js";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import globals from "globals";
import { builtinModules } from "node:module";
import typescript from "typescript-eslint";

/** The solver's folders. Each may import only from those after it. */
const STAGES =
  "cli api tools coq script mc engine procedures simplify bitblast sat proof formats typed term".split(
    " ",
  );

const NODE_GLOBALS = ["process", "Buffer", "require", "__dirname", "__filename"];
const NODE_MESSAGE = "Node-only code stays in a cli folder.";
const NODE_MODULES = { regex: `^(node:|(${builtinModules.join("|")})$)`, message: NODE_MESSAGE };

function otherPackages(...names) {
  return {
    regex: `^(tsbtor|tscheck)(/|$)|^(@tsbtor/|(\\.\\./)+)(${names.join("|")})(/|$)`,
    message: "Solver and checker share nothing but proofs-format, which imports neither.",
  };
}

function earlierStages(stage) {
  const earlier = STAGES.slice(0, STAGES.indexOf(stage));
  return {
    regex: `^(\\.\\./)+(src/)?(${earlier.join("|")})(/|$)`,
    message: `Imports point down this list only: ${STAGES.join(", ")}.`,
  };
}

function forbid(folder, ...patterns) {
  return { files: [`${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

export default typescript.config(
  { ignores: ["**/dist/", "out/", "**/*.generated.ts"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: "error" },
  },
  {
    files: ["*/src/**/*.ts", "**/scripts/*.ts", "test/bench/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    files: ["*/src/**/*.ts"],
    ignores: ["*/src/cli/**"],
    rules: {
      "no-restricted-globals": [
        "error",
        ...NODE_GLOBALS.map((name) => ({ name, message: NODE_MESSAGE })),
      ],
    },
  },
  {
    // In a circle of imports, what a module sees at load time depends on which was loaded first.
    // Imports of types alone do not count. The SAT core is compiled as one unit.
    files: ["*/src/**/*.ts", "**/scripts/*.ts", "test/**/*.ts"],
    ignores: ["solver/src/sat/core/**"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/resolver-next": [createNodeResolver({ extensions: [".ts"] })],
    },
    rules: { "import-x/no-cycle": ["error", { ignoreExternal: true }] },
  },
  {
    // The library looks at `arguments` to refuse those that its signatures do not have.
    files: ["solver/src/api/**"],
    rules: { "prefer-rest-params": "off" },
  },
  {
    // AssemblyScript: `==` is its only equality, and 64-bit literals are exact.
    files: ["solver/src/sat/core/**"],
    rules: { eqeqeq: "off", "no-loss-of-precision": "off" },
  },
  forbid("proofs-format/src", otherPackages("solver", "checker"), NODE_MODULES),
  forbid("checker/src", otherPackages("solver"), NODE_MODULES),
  forbid("checker/src/cli", otherPackages("solver")),
  forbid("solver/src", otherPackages("checker"), NODE_MODULES),
  forbid("solver/src/cli", otherPackages("checker")),
  STAGES.slice(1).map((stage) =>
    forbid(`solver/src/${stage}`, otherPackages("checker"), NODE_MODULES, earlierStages(stage)),
  ),
);
