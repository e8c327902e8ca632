// Keeps the source and the settings in the address: #term=...&from=sexp. A setting is a field of
// the form, and is left out while it has its default.
/* global $ */
/* exported readSettings, writeSettings, addressOfSettings, settingsOfAddress */

// These say what a saved link means, so they must stay. The page itself opens on view=steps.
const DEFAULTS = {
  term: "", from: "lam", let: "rec", prelude: "1", open: "0", format: "named", view: "machine",
  strategy: "normal",
};
const fields = $("settings").elements;

function readSettings() {
  const valueOf = (field) => (field.type === "checkbox" ? String(+field.checked) : field.value);
  return Object.fromEntries(Object.keys(DEFAULTS).map((name) => [name, valueOf(fields[name])]));
}

// A value that a field does not offer leaves its default.
function writeSettings(settings) {
  for (const [name, standard] of Object.entries(DEFAULTS)) {
    const field = fields[name], value = settings[name] ?? standard;
    if (field.type === "checkbox") {
      field.checked = value === "1";
    } else {
      const offered = name === "term" || Array.from(field).some((choice) => choice.value === value);
      field.value = offered ? value : standard;
    }
  }
}

function addressOfSettings(settings) {
  const changed = Object.entries(settings)
    .filter(([name, value]) => name === "term" || value !== DEFAULTS[name]);
  return `#${new URLSearchParams(changed).toString().replaceAll("+", "%20")}`;
}

// Null if the address has no source.
function settingsOfAddress(hash) {
  const parameters = new URLSearchParams(hash.slice(1));
  return parameters.has("term") ? Object.fromEntries(parameters) : null;
}
