// The form: which of its controls apply, what they offer, and the options that they add up to.

import { conditions, resetConditions } from "./conditions.js";
import { SEVERAL, controlOf, offer, question, setValue, valueOf } from "./controls.js";
import { all, byId, element } from "./dom.js";
import { label } from "./wording.js";

const form = byId("settings");
const COLUMNS = ["value", "time", "by", "flag", "limit", "covariate"];
let columnNames = [];

// Each option that has a control: its default, choices, help and flag, and whether it `reads`.
export let declared;

export function setUp({ regional, ...options }) {
  declared = options;
  resetConditions([]);
  for (const [name, { choices, help, default: usual }] of Object.entries(declared)) {
    const control = controlOf(name);
    if (choices.length) {
      for (const choice of usual === null ? ["", ...choices] : choices) {
        control.add(new Option(label(name, choice), choice, choice === usual));
      }
    } else if (control.inputMode) {
      if (!control.defaultValue) control.placeholder ||= usual ?? "Automatic";
      control.title = help;
    }
  }
}

export function reset(options) {
  form.reset();
  columnNames = [];
  resetConditions([]);
  for (const name of ["sheet", ...COLUMNS]) byId(name).replaceChildren();
  for (const name of ["sheet", "wide"]) show(name, false);
  for (const list of all(".ticks", form)) list.replaceChildren();
  for (const details of all("details", form)) details.open = false;
  apply(options);
}

// Sets options, and opens the parts of the form that they are in.
export function apply({ question: asked, regional, ...options }) {
  if (regional !== undefined) asked = regional ? "regional" : "trend";
  for (const [name, its] of [["order", "local"], ["covariate", "covariate"]]) {
    if (name in options) asked = options[name] === null ? "trend" : its;
  }
  if (asked) form.elements.question.value = asked;
  if ("sheet" in options) forgetColumns();
  for (const [name, value] of Object.entries(options)) {
    setValue(name, value);
    if (name === "wide" || name === "sheet") show(name, true);
    controlOf(name).closest("details")?.setAttribute("open", "");
  }
}

// Another sheet has other columns.
export function forgetColumns() {
  for (const name of COLUMNS) byId(name).value = "";
  byId("wide").checked = false;
  columnNames = [];
  resetConditions([]);
}

function show(id, shown) {
  byId(id).closest(".field").hidden = !shown;
}

export const applies = (name) => !controlOf(name).closest(".field").hidden;

export function showWhatApplies() {
  for (const field of all("[data-asked]")) field.hidden = !field.dataset.asked.split(" ").includes(question());
  for (const name of ["value", "time", "by"]) show(`${name}-several`, byId(name).value === SEVERAL);
  const isBatch = byId("value").value === SEVERAL || !["", "none"].includes(byId("by").value)
    || byId("each").value || byId("repeats").value === "separate";
  const aggregates = Boolean(byId("aggregate").value);
  show("adjust", isBatch && question() !== "regional");
  show("seasons", applies("period") && byId("period").value === "other");
  show("flag-codes", !["", "none"].includes(byId("flag").value));
  show("percentile", aggregates && byId("aggregate-how").value === "p");
  show("min_coverage", aggregates);
  byId("aggregate-how").disabled = !aggregates;
}

// The options that differ from their defaults.
export function chosen() {
  const options = Object.keys(declared).filter(applies).map((name) => [name, valueOf(name)])
    .filter(([name, value]) => value.length && value !== String(declared[name].default));
  return { ...Object.fromEntries(options), ...(question() === "regional" && { regional: "true" }) };
}

export const fileOptions = () => Object.fromEntries(Object.entries(chosen()).filter(([name]) => declared[name]?.reads));

export function offerColumns(preview) {
  const names = preview.columns.map(({ name }) => name);
  const plain = names.map((name) => [name, name]);
  // In a list or a condition these marks have a meaning, so such a column goes by its number.
  const listed = names.map((name, i) => [name, /[,=]|^none$/i.test(name) ? String(i + 1) : name]);
  const several = names.length > 2 ? [["Several columns…", SEVERAL]] : [];
  const automatic = (id, guess) => [guess && !byId(id).value ? `Automatic: ${guess}` : "Automatic", ""];

  offer(byId("sheet"), [automatic("sheet", preview.sheet), ...preview.sheets.map((name) => [name, name])]);
  offer(byId("value"), [automatic("value", preview.value), ...plain, ...several]);
  offer(byId("time"), [automatic("time", preview.time.join(", ")), ["None: take the rows in order", "none"], ...listed, ...several]);
  offer(byId("by"), [["No column", ""], ["None: all rows are one series", "none"], ...listed, ...several]);
  offer(byId("flag"), [automatic("flag"), ["None", "none"], ...listed]);
  offer(byId("limit"), [automatic("limit"), ...plain]);
  offer(byId("covariate"), [["Choose a column", ""], ...plain]);
  show("sheet", preview.sheets.length > 1);
  show("wide", preview.wide || byId("wide").checked);
  if (names.join("\0") === columnNames.join("\0")) return;
  columnNames = names;
  resetConditions(listed, conditions());
  for (const id of ["value-several", "time-several", "by-several"]) {
    byId(id).replaceChildren(...listed.map(([name, value]) =>
      element("label", { className: "tick" }, element("input", { type: "checkbox", value }), name)));
  }
}
