// npm runs this after an install, and before it packs or links a checkout or a git dependency.
import { buildIfStale, ensureBuilt, hasCompiler } from "./setup.mjs";

// `npx sealane` in a checkout runs it too, with its output hidden. The command then sets up in plain sight.
if (process.env.SEALANE_SKIP_SETUP || process.env.npm_command === "exec") process.exit(0);
// Inside an install the packages are there but not yet recorded, so only a missing compiler calls for another.
if (hasCompiler()) buildIfStale();
else ensureBuilt();
