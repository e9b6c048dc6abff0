// The service's advice in the page's own terms: controls in place of flags, and a button for a cure.

import { controlOf, labelOf, valueOf } from "./controls.js";
import { byId, element } from "./dom.js";
import { apply, declared } from "./settings.js";
import { label } from "./wording.js";

// Messages name the command line's flags, which here are controls. What is quoted is the file's.
export function withLabels(message) {
  const quotedOrFlag = /(?<!\w)'[^']*'|"[^"]*"|(?:\b([Gg])ive )?--([a-z]+(?:-[a-z]+)?)(?:[ =](dmy|mdy|point|comma|first|last|separate|merge)\b|(=)| (?=none\b|[\w-]+:\w|\d)())?/g;
  return message.replace("give --flag COL=CODE", "fill in “Codes that mean a non-detect”")
    .replace("give --where COL!=CODE", "choose the rows under “Rows, years, months and aggregation”")
    .replace(/ or (?=--by none)/, " or give ")
    .replace(quotedOrFlag, (whole, give, flag, choice, equals, beforeValue) => {
    const option = Object.keys(declared).find((each) => declared[each].flag === flag);
    if (!option) return whole;
    const name = `“${labelOf(option)}”`;
    const verb = (word) => (give === "G" ? label("", word) : word);
    if (give && choice) return `${verb("choose")} “${label(option, choice)}”`;
    if (choice) return `“${label(option, choice)}”`;
    const space = equals || beforeValue !== undefined ? " " : "";
    if (!give) return space ? `${name} set to ` : name;
    if (controlOf(option).type === "checkbox") return `${verb("tick")} ${name}`;
    return `${verb("set")} ${name} to${space}`;
  }).replace(/” to(?=[.,])/g, "”")
    .replace(/or several with commas between them/, "or choose “Several columns…” there")
    .replace(/ \(monotrend \w+, or \w+\)/, "")
    .replace(/([Ss])et non_detects to '(\w+)'/, (_, s, how) => `${s}et “Non-detects” to “${label("non_detects", how)}”`);
}

const listed = (columns) => columns.split(",").map((name) => name.replace(/^\d{1,3}$/, "column $&")).join(" and ");

const ACTIONS = {
  question: (asked) => (asked === "change" ? "ask whether the level shifted" : "ask whether there is a trend"),
  by: (columns) => (columns === "none" ? "take all rows as one series" : `test one series for each ${listed(columns)}`),
  value: (columns) => `test ${listed(columns)}`,
  time: (columns) => (columns === "none" ? "take the rows in order" : `take the time from ${listed(columns)}`),
  sheet: (name) => `read ${name}`,
  wide: () => "read the columns as times",
  where: (conditions) => `keep the rows where ${conditions.join(" and ").replaceAll("!=", " is not ").replaceAll("=", " is ")}`,
  missing: (words) => (words[0] === "none" ? "take such numbers as values" : `take ${words.join(", ")} as missing`),
  aggregate: (how) => `take each ${how.split(":")[0].replace("-", " ")}'s ${how.split(":")[1] ?? "mean"}`,
  period: (count) => `allow for ${count} seasons`,
  order: () => "test the rises and falls from step to step",
  method: (name) => `use the ${name} method`,
  scale: (name) => `use the ${name} scale`,
  non_detects: (how) => (how === "pairwise" ? "compare non-detects pairwise" : "tie non-detects at the highest limit"),
};

function action([name, value]) {
  if (value === null || value === false) return `leave out “${labelOf(name)}”`;
  if (name in ACTIONS) return ACTIONS[name](value);
  return declared[name].choices.length ? label(name, value) : `set “${labelOf(name)}” to ${value}`;
}

const changesSomething = ([name, value]) => value !== null || valueOf(name).length > 0;

export function cureButtons(cures) {
  const usable = cures.filter((cure) => Object.keys(cure).every((name) => name in ACTIONS || name in declared));
  const button = (cure) => element("button", { type: "button", onclick: () => applyAndRun(cure) },
    label("", Object.entries(cure).filter(changesSomething).map(action).join(", and ")));
  return usable.length > 0 && element("div", { className: "row cures" }, ...usable.map(button));
}

function applyAndRun(options) {
  apply(options);
  byId("answer").focus({ preventScroll: true }); // the button is about to go
  byId("settings").requestSubmit();
}

export const warning = (message, cures) => element("li", {}, withLabels(message), cureButtons(cures));

export function showTips(tips) {
  byId("tips").replaceChildren(...tips.map(({ message, cures }) => warning(message, cures)));
}
