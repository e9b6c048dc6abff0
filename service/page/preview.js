// The file's first rows, with the columns in use marked.

import { byId, element, tag } from "./dom.js";
import { count, counted } from "./wording.js";

const ROWS = 5;
const ROLES = { value: "value", values: "value", time: "time", by: "series", flag: "flag", limit: "limit", covariate: "covariate" };

// `used` names the columns in use: the preview's guess at first, and later the result's own.
export function showPreview(preview, used, sentence = "") {
  const roles = preview.columns.map(({ name }) =>
    ROLES[Object.keys(ROLES).find((key) => [used[key]].flat().includes(name))]);
  const cell = (kind, i, ...content) => element(kind, { className: roles[i] ? "used" : "" }, ...content);
  const heads = preview.columns.map(({ name }, i) => cell("th", i, name, roles[i] && tag(roles[i])));
  const rows = preview.rows.slice(0, ROWS);
  byId("preview-table").replaceChildren(
    element("thead", {}, element("tr", {}, ...heads)),
    element("tbody", {}, ...rows.map((row) => element("tr", {}, ...row.map((text, i) => cell("td", i, text))))),
  );
  byId("preview-size").textContent = rows.length < preview.n_rows
    ? `First ${rows.length} of ${count(preview.n_rows)} rows`
    : counted(rows.length, "row");
  byId("read").textContent = sentence;
}
