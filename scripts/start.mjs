import { ensureBuilt, runCommand } from "./setup.mjs";

ensureBuilt();
await runCommand(["lab", ...process.argv.slice(2)]);
