#!/usr/bin/env node
"use strict";

const { existsSync } = require("node:fs");
const { join } = require("node:path");

const main = join(__dirname, "..", "dist", "cli", "main.js");
const run = () => require(main).main(process.argv);

// A fresh clone installs and builds itself first.
if (existsSync(main)) run();
else import("../scripts/setup.mjs").then(({ ensureBuilt }) => ensureBuilt()).then(run);
