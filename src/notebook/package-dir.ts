import { join } from "node:path";

/** The folder of Sealane's own package.json: a checkout, or a folder in node_modules. */
export const PACKAGE_DIR = join(__dirname, "..", "..");
