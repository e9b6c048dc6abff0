// The flow of the page: data, then a preview, then a result. Any change runs it again.

import { markRow, showBatch } from "./batch.js";
import { showCode } from "./code.js";
import { all, byId, element, saveAs } from "./dom.js";
import { clearErrors, showError } from "./errors.js";
import { Problem, get, latestOnly, post } from "./requests.js";
import { showFigure, showMethods, showResult } from "./result.js";
import * as settings from "./settings.js";
import { listenForData } from "./source.js";

const ANSWERS = ["refusal", "batch", "result", "comparison", "repeat"];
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
  for (const abortLast of [newRun, newFigure, newComparison]) abortLast();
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
    const options = settings.chosen();
    const reply = await post("analysis", file, { ...options, name: file.name }, signal);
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
  preview = { ...(await (await post("preview", file, options, signal)).json()), key };
  settings.offerColumns(preview);
  settings.showPreview(preview, preview);
  byId("settings").hidden = byId("preview").hidden = false;
  byId("welcome").hidden = true;
}

function showAnswer(newAnswer) {
  answer = newAnswer;
  const { result } = answer;
  settings.showPreview(preview, result.input);
  showCode(answer.code);
  if (!result.results) {
    showOnly("result", "comparison", "repeat");
    showSeries(result);
    byId("announcement").textContent = result.summary;
    return;
  }
  showBatch(result, (item) => {
    showSeries(item);
    byId("result").focus();
  });
  const tested = result.results.filter((item) => !item.error);
  showOnly("batch", "repeat", ...(tested.length ? ["result", "comparison"] : []));
  if (tested.length) showSeries(tested.find(({ id }) => id === series) ?? tested[0]);
  byId("announcement").textContent = byId("batch-verdict").textContent;
}

function showSeries(result) {
  series = result.id;
  if (answer.result.results) markRow(answer.result.results.indexOf(result));
  showResult(result, answer.result.input);
  showFigure(null);
  drawFigure();
  compareMethods(result);
}

function askAboutSeries(path, fields, signal) {
  const which = series === undefined ? {} : { series: answer.result.results.findIndex(({ id }) => id === series) };
  return post(path, answer.file, { ...answer.options, ...which, ...fields }, signal);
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
  const message = settings.withLabels(error.message);
  const control = preview && settings.controlFor(option);
  if (!control && (!preview || option === "file")) {
    forgetData();
    showError(source.control, message);
    return;
  }
  showOnly("refusal");
  const text = byId("refusal-text");
  if (!control) {
    text.replaceChildren();
    showError(text, message);
    return;
  }
  showError(control, message);
  const link = element("button", { type: "button", className: "link", onclick: () => control.focus() },
    control.labels[0].textContent.trim());
  text.replaceChildren("One setting needs your attention: ", link, ".");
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

const stem = () => [answer.file.name.replace(/\.[^.]*$/, ""), "trend"].join("-");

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
    // The mark tells a spreadsheet that the text is UTF-8.
    const text = format === "csv" ? `\ufeff${answer.csv}` : JSON.stringify(answer.result, null, 2);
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
  const setup = await (await get("setup")).json();
  blame = setup.blame;
  settings.setUp(setup.options);
  listenForData(setup, useData, forgetData);
} catch (error) {
  showError(byId("file"), error.message);
}
