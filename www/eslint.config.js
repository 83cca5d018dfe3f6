import js from "@eslint/js";
import hooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** Each folder uses only those before it, and no view uses another. */
const LAYERS = ["state", "engine", "charts", "export", "hooks", "components", "views", "shell"];
const oneWay = LAYERS.slice(0, -1).map((layer, at) => ({
  files: [`src/${layer}/**`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          {
            regex: `\\.\\./(${LAYERS.slice(at + 1).join("|")})\\b${layer === "views" ? "|^\\.\\./(?!state/)\\w" : ""}`,
          },
        ],
      },
    ],
  },
}));

export default defineConfig({ ignores: ["src/wasm"] }, js.configs.recommended, typescript.configs.recommended, oneWay, {
  files: ["src/**/*.{ts,tsx}"],
  extends: [typescript.configs.recommendedTypeChecked],
  languageOptions: { parserOptions: { projectService: true } },
  plugins: { hooks },
  rules: {
    "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    "@typescript-eslint/switch-exhaustiveness-check": "error",
    "hooks/rules-of-hooks": "error",
    "hooks/exhaustive-deps": "error",
  },
});
