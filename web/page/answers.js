// Normalizes the terms of the source, and shows their normal forms, names and counts.
/* global $, element, styleOf, Runner, parseDiagnostics, showDiagnostics */
/* exported findAnswers, stopAnswers, chooseAnswer, diagramOf, problemsOf */

const SECONDS = 5, MORE_SECONDS = 60;
const answerRunner = new Runner();

// For each term so far: { row, counts, done }.
let answers = [], chosen = 0;

// The text is lamc's own SVG, in which it has escaped the names.
function diagramOf(text) {
  const diagram = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  diagram.setAttribute("role", "img");
  diagram.setAttribute("aria-label", "Tromp diagram");
  return diagram;
}

// All that went wrong in a job.
function problemsOf(diagnostics, failure) {
  const failures = failure ? [{ kind: "error", message: failure }] : [];
  return [...parseDiagnostics(diagnostics), ...failures];
}

function showAnswerCounts() {
  const answer = answers[chosen];
  $("counts").replaceChildren(...(answer?.counts ?? []).flatMap(([kind, value]) => {
    const item = element("span", `=${value}`, "chip");
    item.prepend(element("b", kind, kind === "total" ? "" : styleOf(kind)));
    return [item, " "];
  }));
  $("counts-note").textContent = [answers.length > 1 && `of term ${chosen + 1}`,
    answer?.counts && !answer.done && "so far"].filter(Boolean).join(" ");
}

function chooseAnswer(index) {
  chosen = index;
  answers.forEach(({ row }, at) => row.classList.toggle("chosen", at === chosen));
  showAnswerCounts();
}

// The row reads as the REPL's line does: the normal form, then its names in a comment.
function showNames(row, text) {
  if (!text) return;
  const box = element("div", "", "names");
  text.replace("  -- ", "").split(", ").forEach((name, index) => {
    box.append(element("span", index ? ", " : "  -- ", "unseen"), element("b", name));
  });
  row.append(box);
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

// Calls onTerm with the index and the row of each term that is begun, or else onNone.
function findAnswers(source, settings, { onTerm, onNone }, seconds = SECONDS) {
  const problems = [];
  let current = null;
  const form = () => current.row.firstChild;
  const clear = () => {
    answers = [];
    $("result").replaceChildren();
    showDiagnostics([]);
  };
  const on = {
    term(index) {
      if (!current) clear();
      current = { row: element("div", "", "row"), counts: null, done: false };
      current.row.append(element("div", "", "term"));
      current.row.classList.toggle("chosen", answers.length === chosen);
      answers.push(current);
      $("result").append(current.row, "\n");
      showAnswerCounts();
      onTerm(Number(index), current.row);
    },
    form: (text) => form().replaceChildren(
      settings.format === "svg" && text ? diagramOf(text) : text.trimEnd()),
    cut: () => current.row.append(
      element("small", "… The normal form is too long to show in full.")),
    unprintable(message) {
      form().replaceChildren();
      problems.push({ kind: "error", message });
    },
    counts(text) {
      current.counts = text.split(" ").map((pair) => pair.split("="));
      showAnswerCounts();
    },
    done() {
      current.done = true;
      showAnswerCounts();
    },
    names: (text) => showNames(current.row, text),
    limit(limit) {
      problems.push({ kind: "error", message: limitMessage(limit, seconds) });
      $("longer").hidden = limit !== "time" || seconds === MORE_SECONDS;
    },
    end(diagnostics, failure) {
      if (current) {
        current.row.classList.toggle("unfinished", !current.done);
      } else {
        clear();
        onNone();
      }
      showAnswerCounts();
      showDiagnostics([...problemsOf(diagnostics, failure), ...problems]);
      $("answer").setAttribute("aria-busy", false);
    },
  };
  $("longer").hidden = true;
  $("longer").onclick = () => findAnswers(source, settings, { onTerm, onNone }, MORE_SECONDS);
  $("answer").setAttribute("aria-busy", true);
  answerRunner.start({ source, settings: { ...settings, job: "answer", seconds }, on });
}
