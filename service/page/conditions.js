// The conditions that rows must meet. There is always one blank condition, for adding the next.

import { all, byId, element } from "./dom.js";

const list = byId("where");
let columns = [];

const partsOf = (row) => [...row.children];
const isBlank = (row) => !row.firstChild.value;

function newRow() {
  const choices = [["Choose a column", ""], ...columns];
  const row = element("div", { className: "condition" },
    element("select", { ariaLabel: "Column of the condition" }, ...choices.map((choice) => new Option(...choice))),
    element("select", { ariaLabel: "Is, or is not" }, new Option("is", "="), new Option("is not", "!=")),
    element("input", { ariaLabel: "Entries", placeholder: "Entries, with commas between", spellcheck: false }));
  list.append(row);
  return row;
}

function tidy() {
  const rows = all(".condition", list);
  for (const row of rows.slice(0, -1).filter(isBlank)) row.remove();
  if (!rows.length || !isBlank(rows.at(-1))) newRow();
  for (const row of list.children) {
    row.firstChild.options[0].text = isBlank(row) ? "Choose a column" : "Remove this condition";
    for (const part of partsOf(row).slice(1)) part.hidden = isBlank(row);
  }
}

export function conditions() {
  return [...list.children].map(partsOf)
    .filter(([column, , entries]) => column.value && entries.value.trim())
    .map((parts) => parts.map((part) => part.value.trim()).join(""));
}

export function addCondition(condition) {
  const [, column, relation, entries] = /^(.*?)(!?=)(.*)$/s.exec(condition);
  const parts = partsOf(newRow());
  if (!columns.some(([, value]) => value === column)) parts[0].add(new Option(column));
  [column, relation, entries].forEach((value, i) => (parts[i].value = value));
  tidy();
}

// `offered` has each column's name, and how an option refers to it.
export function resetConditions(offered, kept = []) {
  columns = offered;
  list.replaceChildren();
  kept.forEach(addCondition);
  tidy();
}

list.addEventListener("change", tidy);
