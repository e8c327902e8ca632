// Gets the steps of one term for the textbook's list or the stepper, and draws the stepper's term.
/* global $, element, showRun, hideRun, Runner, diagramOf, problemsOf, showTextbook, hideTextbook */
/* exported traceTerm, traceNothing */

const FIRST_LISTED = 250, FIRST_STEPS = 1000, MOST_STEPS = 16000, TRACE_SECONDS = 3;
const CUTS = {
  steps: "the page traces only so far at once",
  time: "time ran out",
  memory: "memory ran out",
  output: "its states are too long",
};
const traceRunner = new Runner(), drawRunner = new Runner();
const further = element("button", "Trace further");

// What the stepper shows: { source, settings, step, betaSteps }.
let traced = null;

function traceNothing() {
  traceRunner.cancel();
  drawRunner.cancel();
  hideRun();
  hideTextbook();
  traced = null;
  for (const id of ["steps", "diagram"]) $(id).setAttribute("aria-busy", false);
}

const sentenceOf = (diagnostics, failure) =>
  problemsOf(diagnostics, failure).find(({ kind }) => kind === "error")?.message;

function startTrace(source, settings, on) {
  traceNothing();
  $("steps").setAttribute("aria-busy", true);
  traceRunner.start({ source, settings: { ...settings, seconds: TRACE_SECONDS }, on });
}

function listSteps(source, settings, steps = FIRST_LISTED) {
  let lines = [], limit = null;
  startTrace(source, { ...settings, job: "steps", steps }, {
    lines: (text) => (lines = text.split("\n").filter(Boolean).map((line) => JSON.parse(line))),
    limit: (text) => (limit = text),
    end(diagnostics, failure) {
      showTextbook(lines, CUTS[limit] ?? sentenceOf(diagnostics, failure), steps > FIRST_LISTED);
      further.onclick = () => listSteps(source, settings, 4 * steps);
      if (limit === "steps" && steps < MOST_STEPS) $("ending").append(" ", further);
      $("steps").setAttribute("aria-busy", false);
    },
  });
}

function runStepper(source, settings, steps = FIRST_STEPS, firstStep = 0) {
  let found = null, limit = null;
  const on = {
    run: (text) => (found = JSON.parse(text)),
    limit: (text) => (limit = text),
    end(diagnostics, failure) {
      const cut = found ? CUTS[limit] : sentenceOf(diagnostics, failure);
      traced = { source, settings };
      showRun(settings.view, { size: 0, term: "", rows: [], ...found, cut }, firstStep);
      further.onclick = () => runStepper(source, settings, 4 * steps, traced.step);
      if (limit === "steps" && steps < MOST_STEPS) $("cut").append(" ", further);
      $("steps").setAttribute("aria-busy", false);
    },
  };
  startTrace(source, { ...settings, job: "trace", steps }, on);
}

// The settings say which term and which view.
function traceTerm(source, settings) {
  (settings.view === "steps" ? listSteps : runStepper)(source, settings);
}

// Each m step is a β-step, so the views that do not substitute have a diagram too.
function drawReduct(steps) {
  let drawn = null;
  const on = {
    diagram: (text) => (drawn = diagramOf(text)),
    end(diagnostics, failure) {
      $("diagram").replaceChildren(drawn ?? element("p", sentenceOf(diagnostics, failure)));
      $("diagram-note").textContent = `after ${steps} β-step${steps === 1 ? "" : "s"}`;
      $("diagram").setAttribute("aria-busy", false);
    },
  };
  const settings = { ...traced.settings, job: "draw", steps, seconds: TRACE_SECONDS };
  $("diagram").setAttribute("aria-busy", true);
  drawRunner.start({ source: traced.source, settings, on });
}

$("stepper").addEventListener("step", ({ detail }) => {
  if (detail.betaSteps !== traced.betaSteps) drawReduct(detail.betaSteps);
  Object.assign(traced, detail);
});
$("term-box").after($("diagram-box"));
$("phase").closest("section").after($("columns"));
