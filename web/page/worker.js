// Runs lamc's WebAssembly program once for each job, as web/wasm/job.h describes. Of WASI it gives
// only the three standard streams, the environment and a clock.
/* eslint-env worker */
"use strict";

const MAX_OUTPUT_BYTES = 64 << 20;
const OK = 0, BAD_DESCRIPTOR = 8;

class Exit {}
class PoolExhausted {}

// Posts { word, text } for each message on standard output.
function messageReader() {
  const decoder = new TextDecoder();
  let pending = "";
  return (bytes) => {
    const pieces = decoder.decode(bytes, { stream: true }).split("\0");
    for (const piece of pieces.slice(0, -1)) {
      const message = pending + piece, space = message.indexOf(" ");
      postMessage({ word: message.slice(0, space), text: message.slice(space + 1) });
      pending = "";
    }
    pending += pieces.at(-1);
  };
}

function systemCalls(memory, source, settings, onDiagnostics) {
  const encoder = new TextEncoder(), onOutput = messageReader();
  const variables = Object.entries(settings).map((pair) => encoder.encode(`${pair.join("=")}\0`));
  let input = encoder.encode(source), written = 0;

  const bytes = (address, size) => new Uint8Array(memory().buffer, address, size);
  const data = () => new DataView(memory().buffer);
  const load = (address) => data().getUint32(address, true);
  const store = (address, value) => data().setUint32(address, value, true);

  // Hands each buffer of an I/O vector to `use`, and stores the sum of what that gives.
  function transfer(vector, count, sizeAddress, use) {
    let size = 0;
    for (let at = vector; at < vector + 8 * count; at += 8) {
      size += use(bytes(load(at), load(at + 4)));
    }
    store(sizeAddress, size);
    return OK;
  }

  return {
    environ_sizes_get(countAddress, sizeAddress) {
      store(countAddress, variables.length);
      store(sizeAddress, variables.reduce((sum, variable) => sum + variable.length, 0));
      return OK;
    },
    environ_get(pointers, address) {
      variables.forEach((variable, index) => {
        store(pointers + 4 * index, address);
        bytes(address, variable.length).set(variable);
        address += variable.length;
      });
      return OK;
    },
    clock_time_get(clock, precision, address) {
      data().setBigUint64(address, BigInt(Math.round(performance.now() * 1e6)), true);
      return OK;
    },
    fd_read: (descriptor, ...vector) => transfer(...vector, (buffer) => {
      const part = input.subarray(0, buffer.length);
      buffer.set(part);
      input = input.subarray(part.length);
      return part.length;
    }),
    fd_write: (descriptor, ...vector) => transfer(...vector, (buffer) => {
      written += buffer.length;
      if (written > MAX_OUTPUT_BYTES) throw new Error("its output is too long");
      (descriptor === 1 ? onOutput : onDiagnostics)(buffer);
      return buffer.length;
    }),
    fd_seek(descriptor, offset, whence, address) {
      data().setBigUint64(address, BigInt(written), true);
      return descriptor === 1 ? OK : BAD_DESCRIPTOR;
    },
    proc_exit() {
      throw new Exit();
    },
  };
}

// The jump of web/wasm/system/pool_throw.c. A pointer to a function is an index in the table.
function jumps(table) {
  return {
    attempt(work, context) {
      try {
        table().get(work)(context);
        return true;
      } catch (error) {
        if (error instanceof PoolExhausted) return false;
        throw error;
      }
    },
    abandon() {
      throw new PoolExhausted();
    },
  };
}

// Each job has a new instance, so one that traps leaves nothing behind.
onmessage = async ({ data: { program, source, settings } }) => {
  const decoder = new TextDecoder();
  let instance, diagnostics = "", failure = null;
  const calls = systemCalls(() => instance.exports.memory, source, settings,
    (bytes) => (diagnostics += decoder.decode(bytes, { stream: true })));
  const wasi = new Proxy(calls, { get: (_, name) => calls[name] ?? (() => BAD_DESCRIPTOR) });
  const worker = jumps(() => instance.exports.__indirect_function_table);
  try {
    instance = await WebAssembly.instantiate(program, { wasi_snapshot_preview1: wasi, worker });
    instance.exports._start();
  } catch (error) {
    if (!(error instanceof Exit)) failure = `lamc was stopped: ${error.message}.`;
  }
  postMessage({ word: "end", text: diagnostics, failure });
};
