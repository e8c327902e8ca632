// Runs a program for wasm32-wasi under Node: node wasi.js PROGRAM [OPTION...]
/* eslint-env node */
"use strict";

const fs = require("fs");
const { WASI } = require("wasi");

const args = process.argv.slice(2);
const wasi = new WASI({ version: "preview1", args, returnOnExit: true });
const compiled = new WebAssembly.Module(fs.readFileSync(args[0]));
const imports = { wasi_snapshot_preview1: wasi.wasiImport };
process.exitCode = wasi.start(new WebAssembly.Instance(compiled, imports));
