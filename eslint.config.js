import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist/", "target/", "fuzz/target/"] },
  js.configs.recommended,
  { files: ["www/**"], languageOptions: { globals: globals.browser } },
  { files: ["www/sw.js"], languageOptions: { globals: globals.serviceworker } },
  // Tests run in Node.js, and send functions to the page.
  { files: ["web/tests/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
