// The source's box, and the diagnostics that point into it. A copy of the text lies behind the box,
// gives it its height, and carries the marks.
/* global $, element */
/* exported showDiagnostics, parseDiagnostics, mirrorSource */

const HEADLINE = /^(?:source:(\d+):(\d+)|.*?): (error|warning|note): (.*)$/;
const LINE_END = /[\n\u0085\u2028\u2029]/g;
const NO_COLUMN = /[\p{M}\p{Cf}]/u;

// From lamc's standard error. The excerpt and the caret under a placed message are left out.
function parseDiagnostics(text) {
  const diagnostics = [], lines = text.split("\n");
  for (let at = 0; at < lines.length; at++) {
    const [, line, column, kind, message] = HEADLINE.exec(lines[at]) ?? [];
    if (!kind) continue;
    diagnostics.push({ kind, message, line: Number(line), column: Number(column) });
    if (/^ *\^$/.test(lines[at + 2])) at += 2;
  }
  return diagnostics;
}

// The offset of a line and column, which count as lamc does.
function offsetAt(text, line, column) {
  let start = 0;
  LINE_END.lastIndex = 0;
  while (--line > 0 && LINE_END.test(text)) start = LINE_END.lastIndex;
  for (const character of text.slice(start)) {
    if (!NO_COLUMN.test(character) && --column === 0) break;
    start += character.length;
  }
  return start;
}

// The range of an item, or else of the word or the character at a place.
function rangeAt(text, { line, column, endLine, endColumn }) {
  const start = offsetAt(text, line, column);
  if (endLine) return [start, offsetAt(text, endLine, endColumn)];
  const [word] = /^(?:(?:(?!λ)[\p{L}\p{M}\p{N}_'])+|.|)/u.exec(text.slice(start));
  return [start, start + word.length];
}

// A mark is a diagnostic, or an assertion whose kind is "passed" or "failed".
function mirrorSource(placed = []) {
  const text = $("source").value, pieces = [];
  const marks = placed.filter(({ line, kind }) => line && kind !== "note")
    .map((mark) => [...rangeAt(text, mark), mark.kind])
    .sort((one, other) => one[0] - other[0]);
  let done = 0;
  for (const [start, end, kind] of marks) {
    if (start < done) continue;
    pieces.push(text.slice(done, start), element("mark", text.slice(start, end), kind));
    done = end;
  }
  $("mirror").replaceChildren(...pieces, text.slice(done), "\n");
}

// lamc's advice names flags, for which the page has settings.
function withoutFlags(message) {
  const labelOf = (flag, name, value) => {
    const label = name ? document.querySelector(`[name=${name}] [value="${value}"]`)
      : $("settings").elements.open.parentNode;
    return label ? `the setting “${label.textContent.trim()}”` : flag;
  };
  return message.replace(/--(from|let|format) (\w+)|--open\b/g, labelOf);
}

function describe(diagnostic) {
  const item = element("p", withoutFlags(diagnostic.message));
  if (!diagnostic.line) return item;
  const place = element("button", `${diagnostic.line}:${diagnostic.column}`, "place");
  place.title = "Go to this place";
  place.onclick = () => {
    $("source").focus();
    $("source").setSelectionRange(...rangeAt($("source").value, diagnostic));
  };
  item.prepend(place, " ");
  return item;
}

// A note goes with the message before it. The verdicts are further marks for the source.
function showDiagnostics(diagnostics, verdicts = []) {
  let box = $("error");
  $("error").replaceChildren();
  $("warnings").replaceChildren();
  for (const diagnostic of diagnostics) {
    if (diagnostic.kind !== "note") box = $(diagnostic.kind === "error" ? "error" : "warnings");
    box.append(describe(diagnostic), "\n");
  }
  const isWrong = diagnostics.some(({ line, kind }) => line && kind === "error");
  $("source").setAttribute("aria-invalid", isWrong);
  mirrorSource([...diagnostics, ...verdicts]);
}
