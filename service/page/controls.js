// Reads and sets the control of each option. Some options are spread over several controls.

import { all, byId } from "./dom.js";
import { addCondition, conditions } from "./conditions.js";

export const SEVERAL = "\0several"; // no column has this name

const form = byId("settings");
const text = (id) => byId(id).value.trim();
const ticks = (name) => all(`#${name}-several input`);
const has = (select, value) => [...select.options].some((option) => option.value === value);

export const question = () => form.elements.question.value;
export const controlOf = (name) => (name === "where" ? byId("where").querySelector("select") : form.elements[name]);
export const labelOf = (name) =>
  (name === "where" ? byId("where").previousElementSibling : controlOf(name).labels[0]).textContent.trim();

// The option as text, or as a list of texts if it may be repeated.
export function valueOf(name) {
  if (name === "where") return conditions();
  const control = controlOf(name);
  const value = control.value.trim();
  if (control.type === "checkbox") return String(control.checked);
  if (name === "missing") return value.split("\n").map((line) => line.trim()).filter(Boolean);
  if (value === SEVERAL) return ticks(name).filter((tick) => tick.checked).map((tick) => tick.value).join(",");
  if (name === "flag" && value && text("flag-codes")) return `${value}=${text("flag-codes")}`;
  if (name === "aggregate" && value) {
    const how = text("aggregate-how");
    return `${value}:${how === "p" ? `p${text("percentile")}` : how}`;
  }
  // Left empty, these would quietly turn the test into a global one.
  if (name === "period" && value === "other") return text("seasons") || "0";
  if (name === "order") return value || "0";
  return value;
}

// Null leaves the option out, and a list adds to one that may be repeated.
export function setValue(name, given) {
  const value = String(given ?? "");
  const control = controlOf(name);
  if (name === "where") {
    for (const condition of given ?? []) addCondition(condition);
  } else if (name === "missing") {
    control.value = given ? [...valueOf(name), ...given].join("\n") : "";
  } else if (control.type === "checkbox") {
    control.checked = given ?? control.defaultChecked;
  } else if (name === "aggregate") {
    const [unit, how = "mean"] = value.split(":");
    control.value = unit;
    byId("aggregate-how").value = how.replace(/^p.*/, "p");
    if (how.startsWith("p")) byId("percentile").value = how.slice(1);
  } else if (name === "period" && !has(control, value)) {
    control.value = "other";
    byId("seasons").value = value;
  } else if (name === "flag") {
    const [column, ...codes] = value.split("=");
    choose(control, column);
    byId("flag-codes").value = codes.join("=");
  } else if (control.options) {
    choose(control, value);
  } else {
    control.value = value;
  }
}

function choose(select, value) {
  const parts = value.split(",");
  const ticked = ticks(select.name).filter((tick) => parts.includes(tick.value));
  if (!has(select, value) && has(select, SEVERAL) && ticked.length === parts.length) {
    for (const tick of ticks(select.name)) tick.checked = ticked.includes(tick);
    select.value = SEVERAL;
    return;
  }
  if (value && !has(select, value)) select.add(Object.assign(new Option(value), { className: "given" }));
  select.value = has(select, value) ? value : [...select.options].find((option) => option.defaultSelected)?.value;
}

// The choice stays if it is still on offer, or was set by its text.
export function offer(select, choices) {
  const [before] = select.selectedOptions;
  select.replaceChildren(...choices.map(([shown, value]) => new Option(shown, value)));
  if (before?.className === "given" && !has(select, before.value)) select.add(before);
  if (before && has(select, before.value)) select.value = before.value;
}
