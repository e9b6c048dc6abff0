// The ways data arrive: a chosen or dropped file, pasted text, or an example.

import { all, byId, element } from "./dom.js";
import { clearErrors, showError } from "./errors.js";
import { get, latestOnly } from "./requests.js";

const newest = latestOnly();

// `use` gets the file, the control it came from, and any note and options that go with it.
export function listenForData({ examples, max_file_bytes: limit }, use, refuse) {
  async function take(control, name, read, { note = "", options = {} } = {}) {
    const signal = newest();
    clearErrors();
    for (const button of all("#examples button")) button.ariaPressed = String(button === control);
    try {
      // A copy: the browser refuses to send a file that has changed on disk since it was chosen.
      const file = new File([await read(signal)], name);
      if (!signal.aborted) use({ file, control, note, options });
    } catch (error) {
      if (signal.aborted) return;
      refuse();
      showError(control, error instanceof DOMException ? "That could not be opened as a file." : error.message);
    }
  }

  const takeFile = (file) => take(byId("file"), file.name, () => {
    if (file.size <= limit) return file.arrayBuffer();
    throw new Error(`The file is over the limit of ${Math.round(limit / 2 ** 20 * 100) / 100} MB. Keep only the columns you need.`);
  });

  byId("file").addEventListener("change", ({ target }) => {
    if (target.files.length) takeFile(target.files[0]);
    target.value = ""; // so that the same file, once edited, can be chosen again
  });
  byId("use-pasted").addEventListener("click", () =>
    take(byId("pasted"), "pasted.txt", () => byId("pasted").value));
  byId("examples").append(...examples.map((example) => {
    const read = async (signal) => (await get(`page/examples/${example.file}`, { signal })).blob();
    const onclick = ({ target }) => take(target, example.file, read, example);
    return element("button", { type: "button", ariaPressed: "false", onclick }, example.title);
  }));

  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      const { types, files } = event.dataTransfer;
      if (!types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", type === "dragover");
      if (type !== "drop") return;
      if (files.length === 1) takeFile(files[0]);
      else showError(byId("file"), "Drop one file at a time.");
    });
  }
}
