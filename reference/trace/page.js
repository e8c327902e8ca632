// Hands the runs that lamc trace --format html put in the page to the stepper.
/* global $, VIEWS, showRun */

const trace = JSON.parse($("trace").textContent);

document.title = `${trace.title ?? "Trace"} · ${VIEWS[trace.view].name}`;
$("view-name").textContent = VIEWS[trace.view].name;
$("title").textContent = trace.title;
$("source").textContent = trace.source;
$("source-box").hidden = trace.source === null;
$("run-choice").hidden = trace.runs.length < 2;
trace.runs.forEach((_, index) => $("run").add(new Option(index + 1)));
$("run").onchange = () => {
  showRun(trace.view, trace.runs[$("run").selectedIndex]);
  $("run").blur();
};
showRun(trace.view, trace.runs[0]);
