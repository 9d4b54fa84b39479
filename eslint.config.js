import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["build/"] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "max-lines": ["error", 450],
      "max-lines-per-function": ["error", 50],
      "no-console": "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
  { files: ["server/**", "tests/browser/**"], languageOptions: { globals: globals.browser } },
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
];
