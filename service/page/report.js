// The report: the file and the options of the result on show, sent to the public route.

import { cureButtons, withLabels } from "./advice.js";
import { all, byId, saveAs } from "./dom.js";
import { clearErrors, showError } from "./errors.js";
import { latestOnly, post } from "./requests.js";

const newest = latestOnly();
const status = byId("report-status");

export function forgetReport() {
  newest();
  status.textContent = "";
}

// `taken` names the options that a report has, and `current` gives the answer on show.
export function listenForReport(taken, current) {
  async function make(format) {
    const { file, options } = current();
    const signal = newest();
    const fields = {
      // The report's own defaults hold for what was not changed, and it must be told of no seasons.
      period: "none",
      ...Object.fromEntries(Object.entries(options).filter(([name]) => taken.includes(name))),
      format,
      title: byId("report-title").value.trim(),
      standard: byId("report-standards").value.split("\n").map((line) => line.trim()),
    };
    clearErrors(byId("report"));
    status.textContent = "Making the report…";
    try {
      const report = await (await post("v1/report", file, fields, signal)).blob();
      const name = `${file.name.replace(/\.[^.]*$/, "")}-report.${format}`;
      saveAs(name, report);
      status.textContent = `Saved as ${name}.`;
    } catch (error) {
      if (signal.aborted) return;
      status.textContent = "";
      showError(status, withLabels(error.message), cureButtons(error.cures ?? []));
    }
  }
  for (const button of all("[data-report]")) button.addEventListener("click", () => make(button.dataset.report));
}
