#!/usr/bin/env node
"use strict";

const { existsSync } = require("node:fs");
const { join } = require("node:path");

const main = join(__dirname, "..", "dist", "cli", "main.js");
if (existsSync(main)) {
  require(main).main(process.argv);
} else {
  console.error(`sealane: not built yet. Run "npm install" in ${join(__dirname, "..")}.`);
  process.exitCode = 2;
}
