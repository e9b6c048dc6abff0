// The table of a file that holds many series.

import { warning, withLabels } from "./advice.js";
import { all, bodyRow, byId, element, headRow } from "./dom.js";
import * as words from "./wording.js";

const ROWS_AT_A_TIME = 50;

export function showBatch({ results, adjust }, choose) {
  const tested = results.filter((item) => !item.error);
  const isChange = tested.some(words.isChange);
  const having = (found) => words.count(tested.filter((item) => words.finalVerdict(item) === found).length);
  const found = tested.filter((item) => words.finalVerdict(item) !== "none").length;
  const failed = results.length - tested.length;
  const kind = isChange ? "shift" : "trend";
  byId("batch-verdict").textContent = tested.length
    ? `${found ? `A ${kind} in ${words.count(found)}` : `No ${kind} detected in any`} of ${words.count(tested.length)} series`
    : "No series could be tested";
  byId("batch-summary").textContent = tested.length ? [
    found && (isChange
      ? `${having("rise")} rose and ${having("fall")} fell.`
      : `${having("increasing")} increasing and ${having("decreasing")} decreasing.`),
    adjust === "none"
      ? "The p-values are not adjusted for the number of series."
      : `The p-values are adjusted for the number of series (${words.label("adjust", adjust)}).`,
    failed && `${words.count(failed)} more could not be tested.`,
    "Choose a series to see it below.",
  ].filter(Boolean).join(" ") : "";
  byId("batch-failures").replaceChildren(...results.filter((item) => item.error && item.page.cures.length)
    .map(({ id, error, page }) => warning(`${id}: ${error.message}`, page.cures)));

  const level = tested.find((item) => item.page.slope)?.page.slope.level ?? "Interval";
  const names = ["Series", words.label("", kind), "Adjusted p", "p", ...(isChange ? ["After", "Size"] : ["Slope", level]), "Values", "Warnings"];
  byId("batch-head").replaceChildren(headRow(names));
  const body = byId("batch-rows");
  const showMore = () => {
    const start = body.rows.length;
    body.append(...results.slice(start, start + ROWS_AT_A_TIME).map((item) => bodyRow(cells(item, choose), names.length)));
    byId("batch-more").hidden = body.rows.length === results.length;
  };
  byId("batch-more").onclick = showMore;
  body.replaceChildren();
  showMore();
}

export function markRow(index) {
  all("#batch-rows tr").forEach((tr, i) => (tr.ariaCurrent = String(i === index)));
}

function cells(item, choose) {
  const name = item.id || "(no name)";
  if (item.error) return [name, withLabels(item.error.message)];
  const { slope, after, shift } = item.page;
  const sizes = words.isChange(item) && item.change !== "none"
    ? [after, shift]
    : [slope && words.rate(slope).join(" "), slope?.ends];
  return [
    element("button", { type: "button", className: "link", onclick: () => choose(item) }, name),
    words.label("verdict", words.finalVerdict(item)),
    words.adjustedP(item),
    words.pValue(item),
    ...sizes.map((text) => words.typeset(text || "–")),
    words.count(item.n),
    item.warnings.length ? String(item.warnings.length) : "–",
  ];
}
