// The table of a file that holds many series.

import { all, byId, element } from "./dom.js";
import { withLabels } from "./settings.js";
import * as words from "./wording.js";

const ROWS_AT_A_TIME = 50;

export function showBatch({ results, adjust, input }, choose) {
  const tested = results.filter((item) => !item.error);
  const having = (trend) => tested.filter((item) => item.trend_adjusted === trend).length;
  const failed = results.length - tested.length;
  const trending = tested.length - having("none");
  byId("batch-verdict").textContent = tested.length
    ? `${trending ? `A trend in ${words.count(trending)}` : "No trend detected in any"} of ${words.count(tested.length)} series`
    : "No series could be tested";
  byId("batch-summary").textContent = tested.length ? [
    trending && `${words.count(having("increasing"))} increasing and ${words.count(having("decreasing"))} decreasing.`,
    adjust === "none"
      ? "The p-values are not adjusted for the number of series."
      : `The p-values are adjusted for the number of series (${words.label("adjust", adjust)}).`,
    failed && `${words.count(failed)} more could not be tested.`,
    "Choose a series to see it below.",
  ].filter(Boolean).join(" ") : "";
  const sloped = tested.find((item) => item.slope);
  byId("batch-slope").textContent = sloped ? `Slope ${words.perUnit(sloped.slope, input)}` : "Slope";
  byId("batch-interval").textContent = sloped ? `${words.level(sloped.alpha)} interval` : "Interval";

  const body = byId("batch-rows");
  const showMore = () => {
    const start = body.rows.length;
    body.append(...results.slice(start, start + ROWS_AT_A_TIME).map((item) => row(item, choose)));
    byId("batch-more").hidden = body.rows.length === results.length;
  };
  byId("batch-more").onclick = showMore;
  body.replaceChildren();
  showMore();
}

export function markRow(index) {
  all("#batch-rows tr").forEach((tr, i) => (tr.ariaCurrent = String(i === index)));
}

function row(item, choose) {
  const name = item.id || "(no name)";
  const head = (content) => element("th", { scope: "row" }, content);
  if (item.error) {
    return element("tr", {}, head(name), element("td", { colSpan: 7, className: "prose" }, withLabels(item.error.message)));
  }
  const cells = [
    words.label("trend", item.trend_adjusted),
    words.adjustedP(item),
    words.pValue(item),
    item.slope ? words.estimate(item.slope) : "–",
    words.interval(item) ?? "–",
    words.count(item.n),
    item.warnings.length ? String(item.warnings.length) : "–",
  ];
  return element("tr", {},
    head(element("button", { type: "button", className: "link", onclick: () => choose(item) }, name)),
    ...cells.map((text) => element("td", {}, text)));
}
