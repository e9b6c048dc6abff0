// Shows a message beside the control that caused it.

import { all, element } from "./dom.js";

let shown = 0;

export function showError(control, message) {
  const field = control.closest(".field");
  clearErrors(field);
  const error = element("p", { className: "error", id: `error-${++shown}`, role: "alert" }, message);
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
