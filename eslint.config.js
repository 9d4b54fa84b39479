import js from "@eslint/js";
import stylistic from "@stylistic/eslint-plugin";
import globals from "globals";

export default [
  { ignores: ["build/"] },
  js.configs.recommended,
  stylistic.configs.customize({
    arrowParens: true,
    braceStyle: "1tbs",
    quoteProps: "as-needed",
    quotes: "double",
    semi: true,
  }),
  {
    rules: {
      "@stylistic/indent-binary-ops": "off",
      "@stylistic/max-len": ["error", 100],
      "@stylistic/operator-linebreak": "off",
      "@stylistic/quotes": ["error", "double", { avoidEscape: true }],
      eqeqeq: "error",
      "max-lines": ["error", 450],
      "max-lines-per-function": ["error", 50],
      "no-var": "error",
      "prefer-const": "error",
    },
  },
  { files: ["server/**", "tests/browser/**"], languageOptions: { globals: globals.browser } },
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
];
