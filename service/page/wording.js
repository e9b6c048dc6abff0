// Numbers and option values as people read them.

const LABELS = {
  method: { robust: "Robust", "romano-tirlea": "Romano-Tirlea", classical: "Classical Mann-Kendall" },
  alternative: { "two-sided": "Either direction", increasing: "Increasing only", decreasing: "Decreasing only" },
  adjust: { bh: "Benjamini-Hochberg", by: "Benjamini-Yekutieli", holm: "Holm", none: "No adjustment" },
  source: { auto: "The best at hand", table: "From a table only", live: "Live permutation" },
  date_order: { dmy: "Day first (3 April)", mdy: "Month first (4 March)" },
  decimal: { point: "Point (1,234.5)", comma: "Comma (1.234,5)" },
  trend: { increasing: "↗ Increasing", decreasing: "↘ Decreasing", none: "None detected" },
};

export const label = (name, value) => LABELS[name]?.[value] ?? value[0].toUpperCase() + value.slice(1);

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
export const level = (alpha) => `${number(100 * (1 - alpha), 10)}%`;
export const estimate = (slope) => (slope.approximate ? "≈ " : "") + number(slope.estimate);

// Only the reader knows that times which are plain numbers are years.
export function perUnit({ per }, { time_format: format }) {
  if (per !== "unit") return `per ${per}`;
  return format === "years" ? "per year" : "per unit of time";
}

// A result's summary, with real minus signs.
export const sentence = ({ summary }) => summary.replace(/(?<= )-(?=\d)|(?<=\de)-0?/g, "−").replace("<=", "≤");

export function interval({ test, slope }) {
  if (!slope || test === "local") return null;
  if (slope.low === null && slope.high === null) return "unbounded";
  if (slope.low === null) return `${number(slope.high)} or less`;
  if (slope.high === null) return `${number(slope.low)} or more`;
  return `${number(slope.low)} to ${number(slope.high)}`;
}

export function verdict(trend, test) {
  const kind = test === "local" ? "local trend" : "trend";
  return trend === "none" ? `No ${kind} detected` : `${label("", trend)} ${kind}`;
}

export function provenance({ source, permutations }) {
  if (source === "asymptotic") return "from the limit law";
  if (source === "enumerated") return "counted over every ordering";
  return `from ${count(permutations)} ${source === "table" ? "tabulated" : "live"} permutations`;
}
