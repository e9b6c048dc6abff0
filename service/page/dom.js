// Builds elements from text nodes only, so that nothing from a file is ever read as markup.

export const byId = (id) => document.getElementById(id);
export const all = (selector, root = document) => [...root.querySelectorAll(selector)];

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

export const note = (text) => element("p", { className: "note" }, text);
export const tag = (text) => element("span", { className: "tag" }, text);

export const headRow = (names) => element("tr", {}, ...names.map((name) => element("th", { scope: "col" }, name)));

// The last cell of a short row is a sentence that fills the rest of it.
export function bodyRow([name, ...cells], width) {
  const rest = width - cells.length;
  const properties = (i) => (rest > 1 && i === cells.length - 1 ? { colSpan: rest, className: "prose" } : {});
  return element("tr", {}, element("th", { scope: "row" }, name), ...cells.map((cell, i) => element("td", properties(i), cell)));
}

export function fillTable(table, names, rows) {
  table.replaceChildren(
    element("thead", {}, headRow(names)),
    element("tbody", {}, ...rows.map((row) => bodyRow(row, names.length))),
  );
}

export function saveAs(name, blob) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
