import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";
import { folderOrder } from "./scripts/folder-order.mjs";

/** Data flows along this list, and imports point back up it. CONTRIBUTING.md gives each folder's job. */
const FOLDERS = [
  "model",
  "text",
  "files",
  "geo",
  "tracks",
  "propagation",
  "scenario",
  "schedulers",
  "formats",
  "analysis",
  "replay",
  "siting",
  "plots",
  "pages",
  "experiments",
  "explorer",
  "notebook",
  "cli",
];

const message = "Use power() from model/math: ** and Math.pow round differently on different Node versions.";

export default tseslint.config(
  {
    ignores: [
      "dist/",
      ".venv/",
      "**/.cache/",
      "site/.vitepress/.temp/",
      "out/",
      "test/fixtures/",
      "**/.ipynb_checkpoints/",
    ],
  },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["**/*.{ts,mts}"],
    extends: [tseslint.configs.recommended],
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  {
    files: ["src/*/**/*.{ts,mts}"],
    plugins: { sealane: { rules: { "folder-order": folderOrder(FOLDERS) } } },
    rules: {
      "sealane/folder-order": "error",
      // Squares and whole powers of two are rounded alike everywhere.
      "no-restricted-syntax": [
        "error",
        { selector: "BinaryExpression[operator='**']:not([right.value=2]):not([left.value=2])", message },
        { selector: "MemberExpression[object.name='Math'][property.name='pow']", message },
      ],
    },
  },
);
