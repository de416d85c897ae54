// npm runs this after an install, and before it packs or links a checkout or a git dependency.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { buildIfStale, ensureBuilt, hasCompiler, ROOT } from "./setup.mjs";

// A tarball is already built, and has no sources.
if (process.env.SEALANE_SKIP_SETUP || !existsSync(join(ROOT, "src"))) process.exit(0);
// `npx sealane` in a checkout runs this with its output hidden. The command then sets up in plain sight.
if (process.env.npm_command === "exec") process.exit(0);
// Inside an install the packages are there but not yet recorded, so only a missing compiler calls for another.
if (hasCompiler()) buildIfStale();
else ensureBuilt();
