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
  const alone = tested.filter((item) => words.ownVerdict(item) !== "none").length;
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
    alone > found && `Taken one at a time, ${words.count(alone)} would show a ${kind}.`,
    failed && `${words.count(failed)} more could not be tested.`,
    "Choose a series to see it below.",
  ].filter(Boolean).join(" ") : "";
  byId("batch-advice").replaceChildren(
    ...results.filter((item) => item.error && item.page.cures.length)
      .map(({ id, error, page }) => warning(`${id}: ${error.message}`, page.cures)),
    ...commonestCure(tested),
  );

  const level = tested.find((item) => item.page.slope)?.page.slope.level ?? "Interval";
  const units = new Set(tested.filter((item) => item.page.slope).map((item) => words.rate(item.page.slope)[1]));
  const sharedUnit = units.size === 1 ? [...units][0] : "";
  const sizes = isChange ? ["After", "Size"] : [`Slope ${sharedUnit}`, level];
  const names = ["Series", words.label("", kind), "Adjusted p", "p", ...sizes, "Values", "Warnings"];
  byId("batch-head").replaceChildren(headRow(names));
  const body = byId("batch-rows");
  const showMore = () => {
    const start = body.rows.length;
    body.append(...results.slice(start, start + ROWS_AT_A_TIME).map((item) => bodyRow(cells(item, choose, sharedUnit), names.length)));
    byId("batch-more").hidden = body.rows.length === results.length;
  };
  byId("batch-more").onclick = showMore;
  body.replaceChildren();
  showMore();
}

// The warning whose cure would serve the most series, if that is several.
function commonestCure(tested) {
  const served = new Map();
  for (const item of tested) {
    item.warnings.forEach(({ message }, i) => {
      const cures = item.page.cures[i];
      const key = JSON.stringify(cures);
      if (!cures.length || cures[0].question) return; // another question is for one series
      if (!served.has(key)) served.set(key, { id: item.id, message, cures, items: new Set() });
      served.get(key).items.add(item);
    });
  }
  return [...served.values()].filter(({ items }) => items.size > 1).sort((a, b) => b.items.size - a.items.size).slice(0, 1)
    .map(({ id, message, cures, items }) =>
      warning(`${words.count(items.size)} series have a warning with the same cure. For ${id}: ${message}`, cures));
}

export function markRow(index) {
  all("#batch-rows tr").forEach((tr, i) => (tr.ariaCurrent = String(i === index)));
}

function cells(item, choose, sharedUnit) {
  const name = item.id || "(no name)";
  if (item.error) return [name, withLabels(item.error.message)];
  const { slope, after, shift } = item.page;
  const sizes = words.isChange(item) && item.change !== "none"
    ? [after, shift]
    : [slope && words.rate(slope).slice(0, sharedUnit ? 1 : 2).join(" "), slope?.ends];
  return [
    element("button", { type: "button", className: "link", onclick: () => choose(item) }, name),
    words.batchVerdict(item),
    words.adjustedP(item),
    words.pValue(item),
    ...sizes.map((text) => words.typeset(text || "–")),
    words.count(item.n),
    item.warnings.length ? String(item.warnings.length) : "–",
  ];
}
