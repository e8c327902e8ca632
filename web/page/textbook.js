// Shows the lines of `lamc steps --format json` as a list that one can read down.
/* global $, element */
/* exported showTextbook, hideTextbook, emptyTextbook */

const MOST_RENAMES_SHOWN = 8;

// The range of the redex counts characters, not the UTF-16 units of a string.
function markedTerm({ term, next }) {
  const code = element("code", term);
  if (next) {
    const characters = Array.from(term), part = (...range) => characters.slice(...range).join("");
    code.replaceChildren(part(0, next[0]), element("mark", part(...next)), part(next[1]));
  }
  return code;
}

function noteOf({ unfolded, renamed = [] }) {
  const pairs = renamed.slice(0, MOST_RENAMES_SHOWN).map((pair) => pair.join(" to "));
  const more = renamed.length > pairs.length ? ` and ${renamed.length - pairs.length} more` : "";
  return [unfolded && `unfold ${unfolded}`, pairs.length && `rename ${pairs.join(", ")}${more}`]
    .filter(Boolean).join("; ");
}

function listItem(line) {
  const rule = { start: "0", unfold: "=", beta: `${line.step} →β` }[line.rule];
  const item = element("li", "", line.rule), body = element("div", ""), note = noteOf(line);
  body.append(markedTerm(line), ...(note ? [element("small", note)] : []));
  item.append(element("span", rule, "rule"), body);
  return item;
}

// `cut` says why the lines stop early, if they do. A list that continues keeps its place.
function showTextbook(lines, cut, continues) {
  const last = lines.at(-1), top = continues ? $("lines").scrollTop : 0;
  $("lines").replaceChildren(...lines.map(listItem));
  $("lines").scrollTop = top;
  if (cut || !last) {
    $("ending").replaceChildren(`The list is cut at step ${last?.step ?? 0}: ${cut}.`);
  } else {
    const value = last.value ? [": ", element("code", last.value)] : ["."];
    $("ending").replaceChildren(last.end, ...value);
  }
  $("textbook").inert = false;
}

function emptyTextbook() {
  $("lines").replaceChildren();
  $("ending").replaceChildren("To see the steps of a term, write it on a line of its own.");
  $("textbook").inert = false;
}

// Greys out what is shown, until the next list.
function hideTextbook() {
  $("textbook").inert = true;
}
