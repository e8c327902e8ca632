// The rows of the results: a term beside its value, and an assertion beside its verdict.
/* global element */
/* exported TermRow, AssertionRow, diagramOf, withLambdas */

// The text is lamc's own SVG, in which it has escaped the names.
function diagramOf(text) {
  const diagram = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  diagram.setAttribute("role", "img");
  diagram.setAttribute("aria-label", "Tromp diagram");
  return diagram;
}

// For a text that holds a term but no string.
const withLambdas = (text) => text.replaceAll("\\", "λ");

class Row {
  // The description is that of an item, as web/wasm/job.h has it. BLC has no text to show.
  constructor(description, className) {
    const words = description.split(" ");
    const [line, column, endLine, endColumn] = words.splice(0, 4).map(Number);
    this.place = { line, column, endLine, endColumn };
    this.written = words.join(" ") || "the term";
    this.done = false;
    this.headline = element("div", "", "headline");
    this.headline.append(element("code", this.written, "written"));
    this.box = element("div", "", `row ${className}`);
    this.box.append(this.headline);
  }

  showVerdict(className, text) {
    this.box.classList.add(className);
    this.headline.append(element("b", text, "verdict"));
  }
}

class TermRow extends Row {
  constructor(description) {
    super(description, "of-term");
    this.counts = this.value = null;
    this.names = [];
    this.form = this.box.appendChild(element("div", "", "term"));
  }

  showForm(text, format) {
    this.form.replaceChildren(format === "svg" && text ? diagramOf(text) : text.trimEnd());
  }

  showCut() {
    this.box.append(element("small", "… The normal form is too long to show in full."));
  }

  showValue(value) {
    this.value = value;
    this.headline.append(element("b", value, "value"));
    this.form.hidden = value === this.form.textContent;
  }

  // A numeral is its own name, also when it is too long to be compared with the definitions.
  showNames(text) {
    this.names = text.replace("  -- ", "").split(", ").filter(Boolean);
    if (!text && /^\d+$/.test(this.value)) this.names.push(this.value);
    const others = this.names.filter((name) => name !== this.value && name !== this.written);
    if (!others.length) return;
    const box = element("div", "also called ", "names");
    box.append(...others.flatMap((name) => [", ", element("code", name)]).slice(1));
    this.box.append(box);
  }

  // As the REPL's line on a pipe: the normal form, then its names in a comment.
  get line() {
    return this.form.textContent + (this.names.length ? `  -- ${this.names.join(", ")}` : "");
  }
}

class AssertionRow extends Row {
  constructor(description) {
    super(description, "of-assertion");
    this.sides = ["left", "right"];
  }

  // The cause is null if the assertion holds.
  decide(cause) {
    this.done = true;
    this.place.kind = cause ? "failed" : "passed";
    this.showVerdict(this.place.kind, cause ? `✗ failed: ${cause}` : "✓ passed");
  }

  // The content is a text, or an element with a value.
  showSide(content) {
    this.box.appendChild(element("div", `${this.sides.shift()}: `, "side")).append(content);
  }
}
