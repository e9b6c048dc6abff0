// One series: its verdict, its figure, and the three methods side by side.

import { byId, element, note, tag } from "./dom.js";
import { withLabels } from "./settings.js";
import * as words from "./wording.js";

const ABOUT = {
  robust: "Allows for autocorrelation, in short records too.",
  "romano-tirlea": "The published procedure. It needs a long record.",
  classical: "The textbook test. It assumes independent values.",
};

const entry = (term, ...content) => element("div", {}, element("dt", {}, term), element("dd", {}, ...content));
const headline = (term, value, remark) => entry(term, element("strong", {}, value), note(remark));

export function showResult(result, input) {
  const inBatch = "id" in result;
  const changed = inBatch && result.trend_adjusted !== result.trend;
  byId("subject").textContent = [inBatch && result.id, input.values.length < 2 && input.value, input.aggregate, `${result.test} test`]
    .filter(Boolean).join(" · ");
  byId("verdict").textContent = words.verdict(result.trend_adjusted ?? result.trend, result.test);
  const summary = words.sentence(result);
  byId("summary").textContent = changed
    ? `Not significant once the number of series is allowed for. Taken alone: ${summary}`
    : summary;
  byId("figures").replaceChildren(...headlines(result, inBatch, input));
  byId("warnings").replaceChildren(...result.warnings.map(({ message }) => element("li", {}, withLabels(message))));
  byId("details").replaceChildren(...details(result).map(([term, value]) => entry(term, value)));
  byId("plot").alt = `The series, and the null distribution with the observed statistic. ${summary}`;
  byId("result-downloads").hidden = inBatch;
}

function headlines(result, inBatch, input) {
  const { slope } = result;
  const interval = words.interval(result);
  return [
    inBatch
      ? headline("Adjusted p-value", words.adjustedP(result), `${words.pValue(result)} taken alone`)
      : headline("p-value", words.pValue(result), words.provenance(result.null)),
    slope && headline("Sen's slope", words.estimate(slope), words.perUnit(slope, input)),
    interval && headline(`${words.level(result.alpha)} interval`, interval, words.perUnit(slope, input)),
    headline("Values tested", words.count(result.n), result.n_missing ? `${words.count(result.n_missing)} missing` : "none missing"),
  ].filter(Boolean);
}

function details(result) {
  const { mann_kendall: textbook, null: from, slope } = result;
  return [
    ["Statistic", words.number(result.statistic, 6)],
    ["Bandwidth", words.number(result.bandwidth)],
    ["Null distribution", words.provenance(from)],
    ["Standard error of p", words.number(from.standard_error, 2)],
    ["Ties", from.ties],
    ["Lag-1 autocorrelation", words.number(result.lag1_autocorrelation)],
    ["Intercept of Sen's line", words.number(slope?.intercept ?? null, 8)],
    ["Mann-Kendall S", words.count(textbook.s)],
    ["Variance of S", words.number(textbook.variance, 8)],
    ["Textbook z", words.number(textbook.z, 4)],
    ["Textbook p, two-sided", words.number(textbook.p_value)],
    ["Kendall's tau-a", words.number(textbook.tau_a)],
    ["Kendall's tau-b", words.number(textbook.tau_b)],
  ];
}

// With no blob, the last figure goes, so that it never stands under another series' verdict.
export function showFigure(blob) {
  const plot = byId("plot");
  // Keep its room, so that what is below does not jump.
  byId("figure").style.minHeight = blob ? "" : `${byId("figure").offsetHeight}px`;
  URL.revokeObjectURL(plot.src);
  if (blob) plot.src = URL.createObjectURL(blob);
  plot.hidden = !blob;
  byId("drawing").hidden = Boolean(blob);
}

export function showMethods({ methods, why }, shown) {
  byId("methods").replaceChildren(...methods.map(({ method, result, error }) => {
    const isShown = method === shown.method;
    return element("li", { ariaCurrent: String(isShown) },
      element("h3", { className: "eyebrow" }, words.label("method", method), isShown && tag("shown above")),
      element("strong", {}, result ? words.verdict(result.trend, result.test) : "Not available"),
      result
        ? element("p", {}, `p ${result.null.p_is_bound ? "" : "= "}${words.pValue(result)}`, "id" in shown && " taken alone")
        : element("p", {}, error.message),
      element("p", { className: "note about" }, ABOUT[method]));
  }));
  byId("why").textContent = why;
}
