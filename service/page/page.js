// The flow of the page: data, then a preview, then a result. Any change runs it again.

import { cureButtons, showTips, withLabels } from "./advice.js";
import { markRow, showBatch } from "./batch.js";
import { showCode } from "./code.js";
import { showMethods, showOlderCorrections } from "./comparison.js";
import { controlOf, labelOf, question } from "./controls.js";
import { all, byId, element, saveAs } from "./dom.js";
import { clearErrors, showError } from "./errors.js";
import { showPreview } from "./preview.js";
import { forgetReport, listenForReport } from "./report.js";
import { Problem, get, latestOnly, post } from "./requests.js";
import { showFigure, showResult } from "./result.js";
import * as settings from "./settings.js";
import { listenForData } from "./source.js";
import { typeset } from "./wording.js";

const ANSWERS = ["refusal", "batch", "result", "report", "comparison", "repeat"];
const narrow = matchMedia("(max-width: 44rem)");
const [newRun, newFigure, newComparison] = [latestOnly(), latestOnly(), latestOnly()];

let blame; // from an error's code to the option that settles it
let source; // the file, and the control it came from
let preview; // the file's first rows, and the options they were read with
let answer; // the result on show, with the file and the options that gave it
let series; // the id of the series on show, in a batch

function showOnly(...ids) {
  for (const id of ANSWERS) byId(id).hidden = !ids.includes(id);
}

function setBusy(busy) {
  byId("answer").ariaBusy = String(busy);
  byId("status").textContent = busy ? "Testing…" : "";
}

function forgetData() {
  for (const abortLast of [newRun, newFigure, newComparison, forgetReport]) abortLast();
  preview = answer = series = undefined;
  byId("settings").hidden = byId("preview").hidden = true;
  byId("welcome").hidden = false;
  showOnly();
  setBusy(false);
}

async function useData(data) {
  forgetData();
  source = data;
  settings.reset(data.options);
  byId("preview-name").textContent = data.file.name;
  byId("preview-note").textContent = data.note;
  byId("preview-note").hidden = !data.note;
  byId("save-data").hidden = data.control === byId("file");
  if (await run()) bringIntoView();
}

// Resolves to false if a newer run took over.
async function run() {
  const signal = newRun();
  const { file } = source;
  clearErrors();
  settings.showWhatApplies();
  setBusy(true);
  try {
    await readPreview(file, signal);
    const options = { ...settings.chosen(), ...(question() === "change" && { change_point: "true" }) };
    if (question() === "covariate" && !options.covariate) {
      throw new Problem("invalid_covariate", "Choose the column that may explain the values, such as flow or rainfall.");
    }
    const reply = await post("page/analysis", file, { ...options, name: file.name }, signal);
    showAnswer({ ...(await reply.json()), file, options });
  } catch (error) {
    if (signal.aborted) return false;
    refuse(error);
  }
  setBusy(false);
  return true;
}

async function readPreview(file, signal) {
  const options = settings.fileOptions();
  const key = JSON.stringify(options);
  if (preview?.key === key) return;
  preview = { ...(await (await post("page/preview", file, options, signal)).json()), key };
  settings.offerColumns(preview);
  showPreview(preview, preview);
  byId("settings").hidden = byId("preview").hidden = false;
  byId("welcome").hidden = true;
}

function showAnswer(newAnswer) {
  answer = newAnswer;
  const { result } = answer;
  showPreview(preview, result.input, answer.read);
  forgetReport();
  const report = question() === "trend" ? ["report"] : [];
  byId(result.results ? "batch" : "result").after(byId("report"));
  byId(result.results ? "batch-advice" : "warnings").after(byId("tips"));
  showTips(answer.tips);
  showCode(answer.code);
  if (!result.results) {
    showOnly("result", "comparison", "repeat", ...report);
    showSeries(result);
    byId("announcement").textContent = typeset(result.summary);
    return;
  }
  showBatch(result, (item) => {
    showSeries(item);
    byId("result").focus();
  });
  const tested = result.results.filter((item) => !item.error);
  showOnly("batch", "repeat", ...(tested.length ? ["result", "comparison", ...report] : []));
  if (tested.length) showSeries(tested.find(({ id }) => id === series) ?? tested[0]);
  byId("announcement").textContent = byId("batch-verdict").textContent;
}

function showSeries(result) {
  series = result.id;
  if (answer.result.results) markRow(answer.result.results.indexOf(result));
  showResult(result, answer.result.input);
  showOlderCorrections(result);
  showFigure(null);
  drawFigure();
  compareMethods(result);
}

function askAboutSeries(path, fields, signal) {
  const which = series === undefined ? {} : { series: answer.result.results.findIndex(({ id }) => id === series) };
  return post(`page/${path}`, answer.file, { ...answer.options, ...which, ...fields }, signal);
}

async function drawFigure() {
  const signal = newFigure();
  clearErrors(byId("result"));
  try {
    const reply = await askAboutSeries("figure", { format: "svg", stacked: narrow.matches }, signal);
    showFigure(await reply.blob());
  } catch (error) {
    if (signal.aborted) return;
    byId("drawing").hidden = true;
    showError(byId("plot"), error.message);
  }
}

async function compareMethods(shown) {
  const signal = newComparison();
  clearErrors(byId("comparison"));
  showMethods({ methods: [], why: "Comparing…" }, shown);
  try {
    showMethods(await (await askAboutSeries("methods", {}, signal)).json(), shown);
  } catch (error) {
    if (signal.aborted) return;
    byId("why").textContent = "";
    showError(byId("methods"), error.message);
  }
}

function refuse(error) {
  if (!(error instanceof Problem)) console.error(error);
  answer = undefined;
  const option = blame[error.code] ?? /^(?:invalid|ambiguous)_(.+)/.exec(error.code)?.[1];
  const [message, cures] = [withLabels(error.message), cureButtons(error.cures ?? [])];
  const control = preview && option in settings.declared && settings.applies(option) && controlOf(option);
  if (!preview && cures) {
    showError(source.control, message, cures);
  } else if (!control && (!preview || option === "file")) {
    forgetData();
    showError(source.control, message);
  } else {
    showOnly("refusal");
    byId("read").textContent = "";
    explain(message, cures, control, option);
  }
}

// A message with a cure stands where the result would. Any other stands beside its control.
function explain(message, cures, control, option) {
  const text = byId("refusal-text");
  text.replaceChildren();
  if (cures || !control) {
    showError(text, message, cures);
    return;
  }
  showError(control, message);
  const link = element("button", { type: "button", className: "link", onclick: () => control.focus() }, labelOf(option));
  text.append("One setting needs your attention: ", link, ".");
}

// On a phone the answer is far below the form.
function bringIntoView() {
  const error = document.querySelector(".field > .error");
  const target = error?.parentElement ?? byId("answer");
  const { top, bottom } = target.getBoundingClientRect();
  if (top < 0 || (error ? bottom : top + 150) > innerHeight) {
    target.scrollIntoView({ block: error ? "center" : "start" });
  }
}

const stem = () => [answer.file.name.replace(/\.[^.]*$/, ""), answer.options.change_point ? "change" : "trend"].join("-");

byId("settings").addEventListener("change", ({ target }) => {
  if (target.name === "sheet") settings.forgetColumns();
  run();
});
byId("settings").addEventListener("submit", async (event) => {
  event.preventDefault();
  const pressed = document.activeElement === byId("run");
  if (!(await run())) return;
  if (pressed) (document.querySelector("[aria-invalid]") ?? byId("answer")).focus({ preventScroll: true });
  bringIntoView();
});
narrow.addEventListener("change", () => {
  if (!byId("result").hidden) drawFigure();
});
byId("save-data").addEventListener("click", () => saveAs(answer.file.name, answer.file));
for (const button of all("[data-results]")) {
  const format = button.dataset.results;
  button.addEventListener("click", () => {
    const isPublic = (key, value) => (key === "page" ? undefined : value);
    // The mark tells a spreadsheet that the text is UTF-8.
    const text = format === "csv" ? `\ufeff${answer.csv}` : JSON.stringify(answer.result, isPublic, 2);
    saveAs(`${stem()}.${format}`, new Blob([text]));
  });
}
for (const button of all("[data-figure]")) {
  const format = button.dataset.figure;
  button.addEventListener("click", async () => {
    const name = `${[stem(), series].filter(Boolean).join("-")}.${format}`;
    clearErrors(byId("figure-downloads").parentElement);
    try {
      saveAs(name, await (await askAboutSeries("figure", { format })).blob());
    } catch (error) {
      showError(button, error.message);
    }
  });
}

try {
  const setup = await (await get("page/setup")).json();
  blame = setup.blame;
  settings.setUp(setup.options);
  listenForReport(setup.report_options, () => answer);
  listenForData(setup, useData, forgetData);
} catch (error) {
  showError(byId("file"), error.message);
}
