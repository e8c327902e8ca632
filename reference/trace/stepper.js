// Steps through one run, in stepper.html. The trace page and the playground both use it. Text from
// a run only ever becomes text nodes.
/* exported showRun, hideRun */
"use strict";

const $ = (id) => document.getElementById(id);
const MARK = "\x01", UNMARK = "\x02", REDEX = "\x04"; // as in reference/machine/notation.h
const PLAY_MILLISECONDS = 450;
const TAKES_ARROWS = "textarea, select, [type=radio]";
const TAKES_SPACE = "button, summary, [type=checkbox]";
const PLOT = { left: 56, right: 20, top: 10, bottom: 22, height: 200 };

const VIEWS = {
  machine: {
    name: "Strong MAM",
    rules: {
      m: "F | λx.t | u:π | E | ▼  →  F | t | π | [x←u]:E | ▼",
      e: "F | x | π | E | ▼  →  F | tᵅ | π | E | ▼   if E(x) = t",
      c1: "F | t u | π | E | ▼  →  F | t | u:π | E | ▼",
      c2: "F | λx.t | ε | E | ▼  →  x:F | t | ε | ▼x:E | ▼",
      c3: "F | x | π | E | ▼  →  F | x | π | E | ▲   if E(x) = ▼",
      c4: "x:F | t | ε | E | ▲  →  F | λx.t | ε | ▲x:E | ▲",
      c5: "(t,π):F | u | ε | E | ▲  →  F | t u | π | E | ▲",
      c6: "F | t | u:π | E | ▲  →  (t,π):F | u | ε | E | ▼",
    },
  },
  lsc: {
    name: "Linear leftmost-outermost reduction",
    rules: { m: "L⟨λx.t⟩ u  →  L⟨t[x←u]⟩", e: "C⟨x⟩[x←u]  →  C⟨u⟩[x←u]" },
  },
  beta: { name: "Leftmost-outermost β-reduction", rules: { beta: "(λx.t) u  →  t{x←u}" } },
};

const SERIES = [
  { style: "bound", label: "╌ bound 3·(1+e)·|t|", of: (n) => 3 * (1 + n.e) * run.size },
  { style: "evaluate", label: "━ commutative steps",
    of: (n) => n.c1 + n.c2 + n.c3 + n.c4 + n.c5 + n.c6 },
  { style: "backtrack", label: "━ of these, backtracking", of: (n) => n.c4 + n.c5 + n.c6 },
];

let view, run = null, initial, totals, step = 0, timer = null;
const isMachine = () => view === VIEWS.machine;
const lastStep = () => Math.max(run.rows.length - 1, 0);

function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

const splitAtMarks = (marked) => marked.split(new RegExp(`([${MARK}${UNMARK}${REDEX}])`));

// The text without its marks, and the range of each mark in the order that they open.
function unmark(marked) {
  const ranges = [], open = [], pieces = [];
  let length = 0;
  for (const piece of splitAtMarks(marked)) {
    if (piece === MARK) {
      open.push(ranges.push([length, Infinity]) - 1);
    } else if (piece === UNMARK) {
      ranges[open.pop()][1] = length;
    } else {
      pieces.push(piece);
      length += piece.length;
    }
  }
  return { text: pieces.join(""), ranges };
}

function scrollToMark(box) {
  const mark = box.querySelector(".code") ?? box.querySelector("mark");
  const top = mark ? mark.offsetTop - box.scrollTop : 0;
  if (top < 0 || top > box.clientHeight - 24) box.scrollTop = mark.offsetTop - 48;
}

function showPosition(position) {
  const { text, ranges } = initial, range = ranges[position];
  const mark = range && element("mark", text.slice(...range), isMachine() ? "code" : "");
  $("position").textContent = position === null ? "" : `at position ${position}`;
  $("initial").replaceChildren(
    ...(range ? [text.slice(0, range[0]), mark, text.slice(range[1])] : [text]));
  scrollToMark($("initial"));
}

function showTerm(marked) {
  let parent = $("decoding");
  parent.replaceChildren();
  for (const piece of splitAtMarks(marked)) {
    if (piece === MARK) parent = parent.appendChild(element("span", "", "code"));
    else if (piece === REDEX) parent = parent.appendChild(element("mark", ""));
    else if (piece === UNMARK) parent = parent.parentNode;
    else parent.append(piece);
  }
  scrollToMark($("decoding"));
}

function showList(id, items, isFresh) {
  let closed = 0;
  const chips = items.map((item, index) => {
    const chip = element("span", item, "chip");
    if (item[0] === "▲") closed++;
    chip.classList.toggle("closed", closed > 0);
    chip.classList.toggle("fresh", isFresh && index === 0);
    chip.classList.toggle("evaluate", item[0] === "▼");
    chip.classList.toggle("backtrack", item[0] === "▲");
    if (item[0] === "▼" && closed > 0) closed--;
    return chip;
  });
  $(id).replaceChildren(...(chips.length ? chips : [element("span", "ε", "empty")]));
}

function showState(row) {
  const by = (...kinds) => kinds.includes(row.transition);
  showList("frame", row.frame, by("c2", "c6"));
  showList("code", [row.code], false);
  showList("stack", row.stack, by("c1"));
  showList("environment", row.environment, by("m", "c2", "c4"));
  const phase = row.phase === "evaluate" ? "▼ evaluating" : "▲ backtracking";
  $("phase").replaceChildren(element("span", phase, row.phase));
}

const styleOf = (kind) =>
  /c[1-3]/.test(kind) ? "evaluate" : /c[4-6]/.test(kind) ? "backtrack" : "principal";
const nameOf = (kind) => (kind === "beta" ? "β" : kind);

// A rule breaks only at its wide gaps.
const keepTogether = (rule) => rule.replace(/ /g, "\xa0").replace(/(\xa0+)\xa0/g, "$1 ");

function showRule(id, kind, otherwise) {
  $(id).textContent = kind ? nameOf(kind) : "";
  $(id).className = `badge ${styleOf(kind)}`;
  $(`${id}-rule`).textContent = kind ? keepTogether(view.rules[kind]) : otherwise;
}

function showCounts() {
  const counts = totals[step];
  $("so-far").replaceChildren(...Object.keys(view.rules).map((kind) => {
    const item = element("span", ` ${counts[kind]}`);
    item.prepend(element("b", nameOf(kind), `badge ${styleOf(kind)}`));
    return item;
  }));
  if (!isMachine()) return;
  $("legend").replaceChildren(...SERIES.map(
    (series) => element("span", `${series.label}: ${series.of(counts)}`, series.style)));
  for (const end of ["x1", "x2"]) $("cursor").setAttribute(end, plotX(step));
}

const plotWidth = () => $("plot").clientWidth - PLOT.left - PLOT.right;
const plotX = (at) => PLOT.left + (at / Math.max(lastStep(), 1)) * plotWidth();

function draw(tag, attributes, text = "") {
  const shape = document.createElementNS($("plot").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
  shape.textContent = text;
  $("plot").append(shape);
}

// Round numbers from 0 to at most the limit.
function ticks(limit, logarithmic) {
  const unit = 10 ** Math.floor(Math.log10(Math.max(limit / 5, 1)));
  const gap = unit * [1, 2, 5, 10].find((factor) => limit / (unit * factor) <= 6);
  const values = [];
  for (let value = 0; value <= limit; value = logarithmic ? value * 10 || 10 : value + gap) {
    values.push(value);
  }
  return values;
}

function drawPlot() {
  if (!run || !isMachine() || !totals.length) return;
  const highest = SERIES[0].of(totals.at(-1)), floor = PLOT.height - PLOT.bottom;
  const scale = $("log").checked ? Math.log1p : (value) => value;
  const y = (value) => floor - (scale(value) / scale(highest)) * (floor - PLOT.top);
  const compact = new Intl.NumberFormat("en", { notation: "compact" });
  $("plot").replaceChildren();
  for (const value of ticks(highest, $("log").checked)) {
    draw("line", { x1: PLOT.left, x2: PLOT.left + plotWidth(), y1: y(value), y2: y(value) });
    draw("text", { x: PLOT.left - 8, y: y(value) + 4, "text-anchor": "end" },
      compact.format(value));
  }
  for (const at of ticks(lastStep(), false)) {
    draw("text", { x: plotX(at), y: PLOT.height - 5, "text-anchor": "middle" }, at);
  }
  for (const series of SERIES) {
    const points = totals.map((counts, at) => `${plotX(at)} ${y(series.of(counts))}`);
    draw("path", { class: series.style, d: `M${points.join("L")}` });
  }
  draw("line", { id: "cursor", x1: plotX(step), x2: plotX(step), y1: PLOT.top, y2: floor });
}

function go(to) {
  step = Math.min(Math.max(to, 0), lastStep());
  const row = run.rows[step];
  $("slider").value = step;
  $("counter").value = `step ${step} of ${lastStep()}`;
  // A button that was really disabled would lose the keyboard's focus.
  for (const id of ["first", "back"]) $(id).setAttribute("aria-disabled", step === 0);
  for (const id of ["forward", "last"]) $(id).setAttribute("aria-disabled", step === lastStep());
  if (!row) return;
  showRule("came", row.transition, "This is the start.");
  showRule("next", run.rows[step + 1]?.transition,
    run.cut ? "The run is cut here." : "The normal form is reached.");
  showPosition(row.position);
  showTerm(row.decoding ?? row.term);
  if (isMachine()) showState(row);
  showCounts();
  const detail = { step, betaSteps: totals[step].m ?? totals[step].beta };
  $("stepper").dispatchEvent(new CustomEvent("step", { detail }));
}

// Shows a run of trace_for_stepper in one of the VIEWS. Each step shown sends a "step" event.
function showRun(viewName, shown, firstStep = 0) {
  play(false);
  view = VIEWS[viewName];
  run = shown;
  initial = unmark(run.term);
  let counts = Object.fromEntries(Object.keys(view.rules).map((kind) => [kind, 0]));
  totals = run.rows.map(({ transition: kind }) =>
    (counts = kind ? { ...counts, [kind]: counts[kind] + 1 } : counts));
  $("stepper").inert = false;
  $("stepper").classList.toggle("calculus-view", !isMachine());
  $("stepper").classList.toggle("no-rows", !run.rows.length);
  $("slider").max = lastStep();
  $("cut").hidden = !run.cut;
  $("cut").textContent = run.cut ? `The run is cut at step ${lastStep()}: ${run.cut}.` : "";
  $("log").checked = SERIES[0].of(counts) > 20 * SERIES[1].of(counts);
  drawPlot();
  go(firstStep);
}

// Greys out what is shown, until the next run.
function hideRun() {
  play(false);
  run = null;
  $("stepper").inert = true;
}

function play(on) {
  clearInterval(timer);
  timer = null;
  $("play").textContent = on ? "Pause" : "Play";
  if (!on) return;
  if (step === lastStep()) go(0);
  timer = setInterval(() => {
    go(step + 1);
    if (step === lastStep()) play(false);
  }, PLAY_MILLISECONDS);
}

function jump(to) {
  play(false);
  go(to);
}

function nextPrincipal(direction) {
  let at = step + direction;
  while (run.rows[at]?.transition?.startsWith("c")) at += direction;
  return at;
}

function onKey(event) {
  if (!run || event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.target.matches(TAKES_ARROWS)) return;
  const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (direction) jump(event.shiftKey ? nextPrincipal(direction) : step + direction);
  else if (event.key === "Home") jump(0);
  else if (event.key === "End") jump(lastStep());
  else if (event.key === " " && !event.target.matches(TAKES_SPACE)) play(!timer);
  else return;
  event.preventDefault();
}

function onPointer(event) {
  const x = event.clientX - $("plot").getBoundingClientRect().left - PLOT.left;
  if (event.buttons === 1) jump(Math.round((x / plotWidth()) * lastStep()));
}

$("first").onclick = () => jump(0);
$("back").onclick = () => jump(step - 1);
$("play").onclick = () => play(!timer);
$("forward").onclick = () => jump(step + 1);
$("last").onclick = () => jump(lastStep());
$("slider").oninput = () => jump($("slider").valueAsNumber);
$("log").onchange = window.onresize = drawPlot;
$("plot").onpointerdown = $("plot").onpointermove = onPointer;
document.onkeydown = onKey;
