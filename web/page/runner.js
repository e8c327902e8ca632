// Gives jobs to workers, and takes a worker away when its job is no longer wanted.
/* global $ */
/* exported Runner */

// A job watches its own time, which starts again with each item. An assertion may take that time
// thrice: for the comparison, and for each side's value. After that the job is ended by force.
const overdueMilliseconds = ({ settings }) => (3 * settings.seconds + 3) * 1000;

// A job that is no longer wanted may finish within this time, which saves starting a new worker.
const GRACE_MILLISECONDS = 100;

const workerAddress =
  URL.createObjectURL(new Blob([$("worker").textContent], { type: "text/javascript" }));
const compiled = (async () => WebAssembly.compile(
  Uint8Array.from(atob($("wasm").textContent), (character) => character.charCodeAt(0))))();

// Runs one job at a time: the latest. A job is { source, settings, on }, and on[word] gets the text
// of each message. The last is on.end(diagnostics, failure), unless the job is cancelled.
// The failure is null, or says why the program did not end by itself.
class Runner {
  constructor() {
    this.worker = this.wanted = this.running = this.timer = null;
  }

  start(job) {
    this.cancel();
    this.wanted = job;
    compiled.then((program) => {
      this.program = program;
      this.proceed();
    }, (error) => job.on.end("", `This browser cannot run lamc: ${error.message}`));
  }

  cancel() {
    if (this.running && this.running === this.wanted) this.killAfter(GRACE_MILLISECONDS);
    this.wanted = null;
  }

  proceed() {
    if (this.running || !this.wanted) return;
    const { source, settings } = this.running = this.wanted;
    if (!this.worker) {
      this.worker = new Worker(workerAddress);
      this.worker.onmessage = ({ data }) => this.receive(data);
      this.worker.onerror = (event) => this.kill(`The worker failed: ${event.message}`);
    }
    this.killAfter(overdueMilliseconds(this.running));
    this.worker.postMessage({ program: this.program, source, settings });
  }

  receive({ word, text, failure }) {
    const job = this.running === this.wanted ? this.running : null;
    if (job && word === "begin") this.killAfter(overdueMilliseconds(job));
    if (word === "end") {
      clearTimeout(this.timer);
      this.running = null;
      if (job) this.wanted = null;
      this.proceed();
    }
    job?.on[word]?.(text, failure);
  }

  killAfter(milliseconds) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.kill("Stopped at the time limit."), milliseconds);
  }

  kill(failure) {
    this.worker.onmessage = this.worker.onerror = null;
    this.worker.terminate();
    this.worker = null;
    this.receive({ word: "end", text: "", failure });
  }
}
