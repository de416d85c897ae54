import { ensureBuilt, runCommand } from "./setup.mjs";

ensureBuilt();
await runCommand(["notebooks", "--portable", ...process.argv.slice(2)]);
