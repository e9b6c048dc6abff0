// Shows a message beside the control that caused it, with the buttons of any cures.

import { all, element } from "./dom.js";

let shown = 0;

export function showError(control, message, cures) {
  const field = control.closest(".field");
  clearErrors(field);
  const error = element("div", { className: "error", id: `error-${++shown}`, role: "alert" }, message, cures);
  field.append(error);
  field.closest("details")?.setAttribute("open", "");
  control.setAttribute("aria-describedby", error.id);
  if (control.matches("input, select, textarea")) control.setAttribute("aria-invalid", "true");
}

export function clearErrors(root = document) {
  for (const error of all(".field > .error", root)) error.remove();
  for (const control of all("[aria-describedby^='error-']", root)) {
    control.removeAttribute("aria-describedby");
    control.removeAttribute("aria-invalid");
  }
}
