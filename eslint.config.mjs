import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: [".venv/", "dist/", "mhlab/widgets/web/{download,upload}.js"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
];
