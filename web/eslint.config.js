import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["page/*.js"], languageOptions: { globals: globals.browser } },
  // The tests run in Node, and send functions to the page.
  { ignores: ["page/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
