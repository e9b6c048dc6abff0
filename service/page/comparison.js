// One series by each method, and by the older corrections.

import { withLabels } from "./advice.js";
import { byId, element, fillTable, tag } from "./dom.js";
import * as words from "./wording.js";

const ABOUT = {
  robust: "Allows for autocorrelation, at some cost in power.",
  "romano-tirlea": "The published procedure. It needs a long record.",
  classical: "Assumes that each value is independent of the last.",
};

export function showMethods({ methods, why }, shown) {
  byId("methods").replaceChildren(...methods.map(({ method, result, error }) => {
    const isShown = method === shown.method;
    return element("li", { ariaCurrent: String(isShown) },
      element("h3", { className: "eyebrow" }, words.label("method", method), isShown && tag("shown above")),
      element("strong", {}, result ? words.verdict(words.ownVerdict(result), result.test) : "Not available"),
      result
        ? element("p", {}, `p ${result.null.p_is_bound ? "" : "= "}${words.pValue(result)}`, "id" in shown && " taken alone")
        : element("p", {}, withLabels(error.message)),
      element("p", { className: "note about" }, ABOUT[method]));
  }));
  byId("why").textContent = (why && methods.length && "id" in shown ? "These p-values are not adjusted for the other series. " : "") + why;
}

export function showOlderCorrections({ comparisons, alpha, test }) {
  byId("ask-older").parentElement.hidden = Boolean(comparisons) || ["local", "change-point"].includes(test);
  byId("older").hidden = !comparisons;
  const figures = ({ z, p_value: p, variance }) => [words.probability(p, alpha), words.number(z), words.number(variance, 6)];
  fillTable(byId("older-table"), ["Older correction", "p, two-sided", "z", "Variance of S"],
    Object.entries(comparisons ?? {}).map(([name, other]) =>
      [words.label("comparison", name), ...(other.reason ? [other.reason] : figures(other))]));
}

byId("ask-older").addEventListener("click", () => {
  byId("compare").checked = true;
  byId("compare").dispatchEvent(new Event("change", { bubbles: true }));
});
