// One series or one region: its verdict, its numbers and its figure.

import { warning } from "./advice.js";
import { byId, element, fillTable, note } from "./dom.js";
import * as words from "./wording.js";

const MOST_GROUPS = 1000;

const entry = (term, ...content) => element("div", {}, element("dt", {}, term), element("dd", {}, ...content));
const headline = (term, value, remark) => entry(term, element("strong", {}, value), note(remark));

export function showResult(result, input) {
  const inBatch = "id" in result;
  const found = words.finalVerdict(result);
  byId("subject").textContent = [inBatch && result.id, input.values.length < 2 && input.value, input.aggregate, `${result.test} test`]
    .filter(Boolean).join(" · ");
  byId("verdict").textContent = words.verdict(found, result.test) + (input.covariate ? ` beyond ${input.covariate}` : "");
  const summary = words.typeset(result.summary);
  byId("summary").textContent = summary;
  byId("figures").replaceChildren(...headlines(result, inBatch));
  byId("warnings").replaceChildren(...result.warnings.map(({ message }, i) => warning(message, result.page.cures[i])));
  showGroups(result);
  byId("details").replaceChildren(...details(result).map(([term, value]) => entry(term, value)));
  byId("plot").alt = `The series, and the null distribution with the observed statistic. ${summary}`;
  byId("result-downloads").hidden = inBatch;
}

function headlines(result, inBatch) {
  const { slope, after, shift } = result.page;
  const shifted = words.isChange(result) && words.finalVerdict(result) !== "none";
  return [
    inBatch
      ? headline("Adjusted p-value", words.adjustedP(result), `${words.pValue(result)} taken alone`)
      : headline("p-value", words.pValue(result), words.provenance(result.null)),
    slope && headline(slope.name, ...words.rate(slope)),
    slope?.ends && headline(slope.level, words.typeset(slope.ends), words.rate(slope)[1]),
    shifted && headline("Shift after", after, `${words.counted(result.n_before, "value")} before it`),
    shifted && shift && headline("Size of the shift", words.typeset(shift),
      `from about ${words.number(result.level_before)} to ${words.number(result.level_after)}`),
    result.test === "regional"
      ? headline("Sites", words.count(result.groups.length), `at ${words.counted(result.n, "time")}`)
      : headline("Values tested", words.count(result.n), result.n_missing ? `${words.count(result.n_missing)} missing` : "none missing"),
  ].filter(Boolean);
}

function showGroups({ groups, homogeneity, test, alpha, slope, page }) {
  byId("groups").hidden = !groups;
  if (!groups) return;
  const kind = test === "regional" ? "site" : "season";
  byId("groups-title").textContent = `${words.label("", kind)} by ${kind}`;
  if (test === "regional") byId("groups").open = true;
  byId("homogeneity").textContent = [
    homogeneity && `The ${kind}s' trends ${homogeneity.p_value <= alpha ? "differ" : "show no clear difference"} `
      + `(homogeneity p = ${words.probability(homogeneity.p_value, alpha)}; χ² = ${words.number(homogeneity.chi_square)}, `
      + `df = ${homogeneity.df}). That test assumes independent values.`,
    groups.length > MOST_GROUPS && `The first ${words.count(MOST_GROUPS)} are shown, and the JSON has all.`,
  ].filter(Boolean).join(" ");
  const size = (value) => (slope?.scale === "log" ? `${words.number(100 * Math.expm1(value))}%` : words.number(value));
  fillTable(byId("groups-table"), [words.label("", kind), "Values", "S", "Kendall's tau-a", `Slope ${page.slope ? words.rate(page.slope)[1] : ""}`],
    groups.slice(0, MOST_GROUPS).map((group) =>
      [group.name, words.count(group.n), words.count(group.s), words.number(group.tau_a), group.slope === null ? "–" : size(group.slope)]));
}

function details(result) {
  const { mann_kendall: textbook, pettitt, null: from, slope } = result;
  const shared = [
    ["Statistic", words.number(result.statistic, 6)],
    ["Bandwidth", words.number(result.bandwidth)],
    ["Null distribution", words.provenance(from)],
    ["Standard error of p", words.number(from.standard_error, 2)],
    ["Ties", words.label("ties", from.ties)],
    ["Lag-1 autocorrelation", words.number(result.lag1_autocorrelation)],
  ];
  if (pettitt) {
    return [...shared,
      ["Likeliest shift, after", result.page.after],
      ["Better fit", words.label("better_fit", result.better_fit)],
      ["Pettitt's U", words.count(pettitt.u)],
      ["Pettitt's p, two-sided", words.number(pettitt.p_value)],
    ];
  }
  return [...shared,
    [slope?.scale === "log" ? "Intercept of ln x" : "Intercept of the line", words.number(slope?.intercept ?? null, 8)],
    ["Percent change", slope?.percent == null ? "none" : `${words.number(slope.percent)}% ${words.rate(result.page.slope)[1]}`],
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
