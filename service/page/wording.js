// Numbers and option values as people read them.

const LABELS = {
  method: { robust: "Robust", "romano-tirlea": "Romano-Tirlea", classical: "Classical" },
  alternative: { "two-sided": "Either direction", increasing: "Increasing only", decreasing: "Decreasing only" },
  adjust: { bh: "Benjamini-Hochberg", by: "Benjamini-Yekutieli", holm: "Holm", none: "No adjustment" },
  source: { auto: "The best at hand", table: "From a table only", live: "Live permutation" },
  date_order: { dmy: "Day first (3 April)", mdy: "Month first (4 March)" },
  decimal: { point: "Point (1,234.5)", comma: "Comma (1.234,5)" },
  each: { "": "No", month: "One for each calendar month", season: "One for each season" },
  repeats: { first: "Take the first", last: "Take the last", separate: "Test them as separate series", merge: "Take their median" },
  scale: { linear: "Linear", log: "Log: change in percent" },
  non_detects: { recensor: "Tie all under the highest limit", pairwise: "Compare them pairwise" },
  verdict: { increasing: "↗ Increasing", decreasing: "↘ Decreasing", rise: "↗ Rise", fall: "↘ Fall", none: "None detected" },
  ties: { none: "None", negligible: "Too few to matter", conditioned: "The p-value allows for them" },
  better_fit: { step: "A step", steady: "A steady trend", unclear: "Neither" },
  comparison: {
    "hamed-rao": "Hamed-Rao",
    "yue-wang": "Yue-Wang",
    "trend-free-prewhitening": "Trend-free prewhitening",
    "hirsch-slack": "Hirsch-Slack",
    partial: "Partial Mann-Kendall",
  },
};

export const label = (name, value) => LABELS[name]?.[value] ?? (value ? value[0].toUpperCase() + value.slice(1) : "Automatic");

export const count = (value) => value.toLocaleString("en").replace("-", "−");
export const counted = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

export function number(value, digits = 3) {
  if (value === null) return "none";
  if (digits === 3 && Math.abs(value) >= 999 && Math.abs(value) < 1e7) return count(Math.round(value));
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text = size === 0 || (size >= 1e-4 && size < 10 ** Math.max(7, digits))
    ? (rounded + 0).toLocaleString("en", { maximumSignificantDigits: digits })
    : rounded.toExponential();
  return text.replaceAll("-", "−");
}

// With as many digits as it takes to stay on the right side of alpha.
export function probability(p, alpha, isBound = false) {
  let digits = 2;
  while (digits < 15 && (Number(p.toPrecision(digits)) <= alpha) !== (p <= alpha)) digits++;
  return (isBound ? "≤ " : "") + number(p, digits);
}

export const pValue = (result) => probability(result.p_value, result.alpha, result.null.p_is_bound);
export const adjustedP = (result) => probability(result.p_adjusted, result.alpha, result.null.p_is_bound);

// The service's words, with real minus signs.
export const typeset = (text) => text.replace(/(?<=^| )-(?=\d)|(?<=\de)-0?/g, "−").replaceAll("<=", "≤");

export const isChange = (result) => result.test === "change-point";
export const ownVerdict = (result) => result.trend ?? result.change;
export const finalVerdict = (result) => result.trend_adjusted ?? result.change_adjusted ?? ownVerdict(result);

export function batchVerdict(item) {
  const [found, alone] = [finalVerdict(item), ownVerdict(item)];
  return found === alone ? label("verdict", found) : `None (${label("verdict", alone)[0]} alone)`;
}

export function verdict(found, test) {
  if (test === "change-point") return found === "none" ? "No shift detected" : `A ${found} in level`;
  const kind = ["local", "regional"].includes(test) ? `${test} trend` : "trend";
  return found === "none" ? `No ${kind} detected` : `${label("", found)} ${kind}`;
}

// A slope's number, and its unit.
export function rate({ rate: text }) {
  const [size, unit] = typeset(text).split(" per ");
  return [size.replace("about ", "≈ "), `per ${unit}`];
}

export function provenance({ source, permutations }) {
  if (source === "asymptotic") return "from the limit law";
  if (source === "enumerated") return "counted over every ordering";
  return `from ${count(permutations)} ${source === "table" ? "tabulated" : "live"} permutations`;
}
