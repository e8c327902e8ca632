// Ties the form, the address and the menu to the answers and the steps.
/* global $, EXAMPLES, readSettings, writeSettings, addressOfSettings, settingsOfAddress,
   mirrorSource, findAnswers, stopAnswers, chooseAnswer, traceTerm, traceNothing, emptyTextbook */

const TYPING_MILLISECONDS = 150, COPIED_MILLISECONDS = 2000;
const examples = Object.values(EXAMPLES).flat().map((example) => ({ view: "steps", ...example }));
let typing = null;

// The term that was last asked for. The choice lasts while the source is edited.
let favourite = 0;

// What was last run, which the form is ahead of while one types.
let source, settings;

function showView() {
  $("steps").classList.toggle("textbook-view", settings.view === "steps");
  $("strategy-note").textContent = $("strategy").selectedOptions[0].title;
}

function traceChosen() {
  const index = $("run").selectedIndex;
  chooseAnswer(index);
  traceTerm(source, { ...settings, index });
}

function chooseTerm(index) {
  $("run").selectedIndex = favourite = index;
  traceChosen();
}

function runSource() {
  clearTimeout(typing);
  $("work").setAttribute("aria-busy", false);
  ({ term: source, ...settings } = readSettings());
  showView();
  traceNothing();
  findAnswers(source, settings, {
    onTerm(at, row) {
      if (at === 0) $("run").replaceChildren();
      $("run").add(new Option(at + 1));
      $("run-choice").hidden = at === 0;
      row.onclick = () => $("run").selectedIndex === at || chooseTerm(at);
      if (at === favourite) chooseTerm(at);
      else if (at === 0) traceChosen();
    },
    onNone(assertionCount) {
      if (assertionCount) emptyTextbook();
      $("run").replaceChildren();
      $("run-choice").hidden = true;
    },
  });
}

const saveAddress = () => history.replaceState(null, "", addressOfSettings(readSettings()));

function applyForm() {
  runSource();
  saveAddress();
}

function load(loaded) {
  writeSettings(loaded);
  mirrorSource();
  favourite = 0;
  runSource();
}

const loadAddress = () => load(settingsOfAddress(location.hash) ?? examples[0]);

async function copyLink() {
  saveAddress();
  try {
    await navigator.clipboard.writeText(location.href);
    $("share").textContent = "Copied";
    setTimeout(() => ($("share").textContent = "Copy link"), COPIED_MILLISECONDS);
  } catch {
    prompt("The link to this page:", location.href);
  }
}

for (const [label, group] of Object.entries(EXAMPLES)) {
  const box = Object.assign(document.createElement("optgroup"), { label });
  const indexOf = (title) => examples.findIndex((example) => example.title === title);
  box.append(...group.map(({ title }) => new Option(title, indexOf(title))));
  $("examples").append(box);
}

// An example is a new entry of the history, so Back returns to one's own text.
$("examples").onchange = () => {
  saveAddress();
  load(examples[$("examples").value]);
  history.pushState(null, "", addressOfSettings(readSettings()));
};
$("source").oninput = () => {
  $("examples").selectedIndex = 0;
  $("work").setAttribute("aria-busy", true);
  mirrorSource();
  clearTimeout(typing);
  typing = setTimeout(applyForm, TYPING_MILLISECONDS);
};
document.addEventListener("change", ({ target: { name } }) => {
  if (["view", "strategy"].includes(name) && $("run").length) {
    settings[name] = readSettings()[name];
    showView();
    traceChosen();
    saveAddress();
  } else if (name && name !== "term") {
    applyForm();
  }
});
document.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") stopAnswers();
});
$("run").onchange = () => chooseTerm($("run").selectedIndex);
// After a click on a view the arrow keys step. Reached by Tab, the views keep them.
$("views").onclick = ({ detail, target }) => detail && setTimeout(() => target.control?.blur());
$("stop").onclick = stopAnswers;
$("share").onclick = copyLink;
window.onhashchange = () => {
  $("examples").selectedIndex = 0;
  loadAddress();
};
loadAddress();
