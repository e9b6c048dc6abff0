// The form of columns and test options, and the preview that its columns come from.

import { all, byId, element, tag } from "./dom.js";
import { count, counted, label } from "./wording.js";

const form = byId("settings");
const SEVERAL = "\0several"; // no column has this name
const PREVIEW_ROWS = 5;
let declared; // each option's default, choices and help, from the service
let columnNames = [];

const named = () => [...form.elements].filter((control) => control.name);

export function setUp(options) {
  declared = options;
  for (const control of named()) {
    const { choices, help, default: usual } = declared[control.name];
    if (choices.length) {
      if (usual === null) control.add(new Option("Automatic", ""));
      for (const choice of choices) {
        control.add(new Option(label(control.name, choice), choice, choice === usual));
      }
    } else if (control.inputMode) {
      if (!control.defaultValue) control.placeholder = usual ?? "Automatic";
      control.title = help;
    }
  }
}

export function reset(options) {
  form.reset();
  columnNames = [];
  for (const name of ["sheet", "value", "time", "by", "flag"]) byId(name).replaceChildren();
  for (const name of ["sheet", "wide"]) show(name, false);
  for (const [name, value] of Object.entries(options)) {
    const control = form.elements[name];
    if (control.options?.length === 0) control.add(new Option(value));
    control.value = value;
  }
  if (options.period) byId("test").value = "seasonal";
}

// Another sheet has other columns.
export function forgetColumns() {
  for (const name of ["value", "time", "by", "flag"]) byId(name).value = "";
  byId("wide").checked = false;
}

function show(id, shown) {
  byId(id).closest(".field").hidden = !shown;
}

export function showWhatApplies() {
  const test = byId("test").value;
  show("period", test === "seasonal");
  show("order", test === "local");
  show("run_length", test === "local");
  show("value", !byId("wide").checked);
  const severalValues = byId("value").value === SEVERAL && !byId("wide").checked;
  show("value-several", severalValues);
  show("adjust", severalValues || !["", "none"].includes(byId("by").value));
  for (const name of ["time", "by"]) show(`${name}-several`, byId(name).value === SEVERAL);
  byId("aggregate-how").disabled = !byId("aggregate").value;
}

function valueOf(control) {
  if (control.type === "checkbox") return String(control.checked);
  if (control.value === SEVERAL) {
    return all(":checked", byId(`${control.name}-several`)).map((tick) => tick.value).join(",");
  }
  if (control.name === "aggregate" && control.value) return `${control.value}:${byId("aggregate-how").value}`;
  // Left empty, these would quietly turn the test into a global one.
  if (control.name === "period" || control.name === "order") return control.value.trim() || "0";
  return control.value.trim();
}

// The options that differ from their defaults.
export function chosen(root = form) {
  return Object.fromEntries(
    named()
      .filter((control) => root.contains(control) && !control.closest(".field").hidden)
      .map((control) => [control.name, valueOf(control)])
      .filter(([name, value]) => value !== "" && value !== String(declared[name].default)),
  );
}

export const fileOptions = () => chosen(byId("columns"));

export function controlFor(option) {
  const control = named().find(({ name }) => name === option);
  return control && !control.closest(".field").hidden ? control : null;
}

// Messages name the command line's flags, which here are controls. What is quoted is the file's.
export function withLabels(message) {
  const quotedOrFlag = /(?<!\w)'[^']*'|"[^"]*"|(?:\b([Gg])ive )?--([a-z]+(?:-[a-z]+)?)(?:[ =](dmy|mdy|point|comma)\b|(=))?/g;
  return message.replace(quotedOrFlag, (whole, give, flag, choice, equals) => {
    const control = named().find(({ name }) => name === flag?.replace("-", "_"));
    if (!control) return whole;
    const name = `“${control.labels[0].textContent.trim()}”`;
    const verb = (word) => (give === "G" ? label("", word) : word);
    if (give && choice) return `${verb("choose")} “${label(control.name, choice)}”`;
    if (choice) return `“${label(control.name, choice)}”`;
    if (!give) return name;
    if (control.type === "checkbox") return `${verb("tick")} ${name}`;
    return `${verb("set")} ${name} to${equals ? " " : ""}`;
  }).replace(/” to(?=[.,])/g, "”");
}

function offer(id, choices) {
  const select = byId(id);
  const before = select.value;
  select.replaceChildren(...choices.map(([text, value]) => new Option(text, value)));
  if (choices.some(([, value]) => value === before)) select.value = before;
}

export function offerColumns(preview) {
  const names = preview.columns.map(({ name }) => name);
  const plain = names.map((name) => [name, name]);
  // In a list, a comma separates names, so such a column goes by its number.
  const listed = names.map((name, i) => [name, /,|^none$/i.test(name) ? String(i + 1) : name]);
  const several = names.length > 2 ? [["Several columns…", SEVERAL]] : [];
  const automatic = (id, guess) => [guess && !byId(id).value ? `Automatic: ${guess}` : "Automatic", ""];

  offer("sheet", [automatic("sheet", preview.sheet), ...preview.sheets.map((name) => [name, name])]);
  offer("value", [automatic("value", preview.value), ...plain, ...several]);
  offer("time", [automatic("time", preview.time.join(", ")), ["None: take the rows in order", "none"], ...listed, ...several]);
  offer("by", [["No column", ""], ["None: all rows are one series", "none"], ...listed, ...several]);
  offer("flag", [["None", ""], ...plain]);
  show("sheet", preview.sheets.length > 1);
  show("wide", preview.wide || byId("wide").checked);
  if (names.join("\0") === columnNames.join("\0")) return;
  columnNames = names;
  for (const id of ["value-several", "time-several", "by-several"]) {
    byId(id).replaceChildren(...listed.map(([name, value]) =>
      element("label", { className: "tick" }, element("input", { type: "checkbox", value }), name)));
  }
}

// `used` names the columns in use: the preview's guess at first, and later the result's own.
export function showPreview(preview, used) {
  const roles = preview.columns.map(({ name }) =>
    ["value", "time", "by", "flag"].find((role) => [used[role], role === "value" && used.values].flat().includes(name)));
  const cell = (kind, i, ...content) => element(kind, { className: roles[i] ? "used" : "" }, ...content);
  const heads = preview.columns.map(({ name }, i) =>
    cell("th", i, name, roles[i] && tag(roles[i] === "by" ? "series" : roles[i])));
  const rows = preview.rows.slice(0, PREVIEW_ROWS);
  byId("preview-table").replaceChildren(
    element("thead", {}, element("tr", {}, ...heads)),
    element("tbody", {}, ...rows.map((row) => element("tr", {}, ...row.map((text, i) => cell("td", i, text))))),
  );
  byId("preview-size").textContent = [
    rows.length < preview.n_rows ? `First ${rows.length} of ${count(preview.n_rows)} rows` : counted(rows.length, "row"),
    "rows_used" in used && `${count(used.rows_used)} used`,
    used.time_format && `time read as ${used.time_format}`,
  ].filter(Boolean).join(" · ");
}
