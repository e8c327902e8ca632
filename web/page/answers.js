// Runs the terms and assertions of the source, and shows their results and counts.
/* global $, element, styleOf, Runner, parseDiagnostics, showDiagnostics, mirrorSource, TermRow,
   AssertionRow, withLambdas */
/* exported findAnswers, stopAnswers, chooseAnswer, problemsOf */

const SECONDS = 5, MORE_SECONDS = 60;
const answerRunner = new Runner();

// The rows of all items, and those of the terms among them, of which one is chosen.
let rows = [], termRows = [], chosen = 0;

// All that went wrong in a job.
function problemsOf(diagnostics, failure) {
  const failures = failure ? [{ kind: "error", message: failure }] : [];
  return [...parseDiagnostics(diagnostics), ...failures];
}

function showAnswerCounts() {
  const row = termRows[chosen];
  $("counts").replaceChildren(...(row?.counts ?? []).flatMap(([kind, value]) => {
    const item = element("span", `=${value}`, "chip");
    item.prepend(element("b", kind, kind === "total" ? "" : styleOf(kind)));
    return [item, " "];
  }));
  $("counts-note").textContent = [termRows.length > 1 && `of term ${chosen + 1}`,
    row?.counts && !row.done && "so far"].filter(Boolean).join(" ");
}

function chooseAnswer(index) {
  chosen = index;
  termRows.forEach(({ box }, at) => box.classList.toggle("chosen", at === chosen));
  showAnswerCounts();
}

const verdicts = () => rows.map(({ place }) => place).filter(({ kind }) => kind);

function showTally() {
  const passed = verdicts().filter(({ kind }) => kind === "passed").length;
  const count = rows.length - termRows.length;
  $("tally").textContent =
    count ? `${passed} of ${count} assertion${count === 1 ? "" : "s"} passed` : "";
}

// Scripts read this element, which has a line for each term.
function writeResult() {
  $("result").textContent = termRows.map(({ line }) => `${line}\n`).join("");
}

function stopAnswers() {
  const job = answerRunner.wanted;
  answerRunner.cancel();
  job?.on.end("", "Stopped on request.");
}

function limitMessage(limit, seconds) {
  const which = limit === "time" ? `time limit of ${seconds} seconds` : "memory limit";
  return `Stopped at the ${which}. The normal form is far off, or there is none.`;
}

const loopMessage = (redex) =>
  `The term has no normal form: reducing ${withLambdas(redex)} leads to that redex again.` +
  (/\b_\b/.test(redex) ? " Here _ is a variable from outside it." : "");

// Calls onTerm with the index and the box of each term, or else onNone with the number of
// assertions.
function findAnswers(source, settings, { onTerm, onNone }, seconds = SECONDS) {
  const problems = [];
  let listed = false, current = null;
  const clear = () => {
    listed = true;
    rows = [];
    termRows = [];
    $("items").replaceChildren();
    writeResult();
    showDiagnostics([]);
  };
  const add = (row) => {
    if (!listed) clear();
    rows.push(row);
    $("items").append(row.box);
    return row;
  };
  const complain = (message) => {
    const where = rows.length > 1 && current.place.line ? `Line ${current.place.line}: ` : "";
    problems.push({ kind: "error", message: where + message });
  };
  const offerLonger = () => ($("longer").hidden = seconds === MORE_SECONDS);
  // The source may have been edited since this job began, and the places would then be wrong.
  const placedVerdicts = () => ($("source").value === source ? verdicts() : []);
  const decide = (cause) => {
    current.decide(cause);
    showTally();
    mirrorSource(placedVerdicts());
  };
  const on = {
    term(description) {
      const row = add(new TermRow(description));
      row.box.classList.toggle("chosen", termRows.length === chosen);
      onTerm(termRows.push(row) - 1, row.box);
    },
    assertion: (description) => add(new AssertionRow(description)),
    begin(index) {
      current = rows[index];
      showTally();
      showAnswerCounts();
    },
    form: (text) => current.showForm(text, settings.format),
    cut: () => current.showCut(),
    unprintable(message) {
      current.showForm("");
      complain(message);
    },
    counts(text) {
      current.counts = text.split(" ").map((pair) => pair.split("="));
      showAnswerCounts();
    },
    done: () => (current.done = true),
    value: (text) => current.showValue(text),
    names: (text) => current.showNames(text),
    loop(redex) {
      current.showVerdict("loops", "no normal form");
      complain(loopMessage(redex));
    },
    limit(limit) {
      complain(limitMessage(limit, seconds));
      if (limit === "time") offerLonger();
    },
    holds: () => decide(null),
    fails: decide,
    side: (text) => current.showSide(element("code", text)),
    no_value(text) {
      current.showSide(withLambdas(text));
      if (text.startsWith("out of time")) offerLonger();
    },
    end(diagnostics, failure) {
      if (!listed) clear();
      if (!termRows.length) onNone(rows.length);
      for (const { box, done } of rows) {
        box.classList.toggle("unfinished", !done && !box.classList.contains("loops"));
      }
      writeResult();
      showTally();
      showAnswerCounts();
      showDiagnostics([...problemsOf(diagnostics, failure), ...problems], placedVerdicts());
      $("answer").setAttribute("aria-busy", false);
    },
  };
  $("longer").hidden = true;
  $("longer").onclick = () => findAnswers(source, settings, { onTerm, onNone }, MORE_SECONDS);
  $("answer").setAttribute("aria-busy", true);
  answerRunner.start({ source, settings: { ...settings, job: "answer", seconds }, on });
}
