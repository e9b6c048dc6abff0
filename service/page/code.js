// The code that repeats a result.

import { all, byId } from "./dom.js";

let snippets = {};
let language = "python";

export function showCode(code = snippets) {
  snippets = code;
  byId("shell").hidden = language === "python";
  byId("code").textContent = (byId("powershell").checked && snippets[`${language}-powershell`]) || snippets[language];
  byId("copied").textContent = "";
  for (const button of all("[data-language]")) button.ariaPressed = String(button.dataset.language === language);
}

for (const button of all("[data-language]")) {
  button.addEventListener("click", () => {
    language = button.dataset.language;
    showCode();
  });
}

byId("powershell").checked = navigator.userAgent.includes("Windows");
byId("powershell").addEventListener("change", () => showCode());

byId("copy").addEventListener("click", async () => {
  try {
    await navigator.clipboard.writeText(byId("code").textContent);
    byId("copied").textContent = "Copied.";
  } catch {
    // There is no clipboard over plain HTTP, except on this computer.
    getSelection().selectAllChildren(byId("code"));
    byId("copied").textContent = "Selected: copy it with your keyboard or menu.";
  }
});
