// Sliders, choices and switches, each tied to one value of the state.

import { html } from "../dom.js";
import { setValueAt, valueAt } from "../json/pointer.js";
import { formatNumber, rounded } from "../numbers.js";

/** @import { Control, Json, State } from "../types.js" */
/** @typedef {{element: HTMLElement, show: (value: Json) => void}} Widget */
/** @typedef {(control: Control, set: (value: Json) => void, state: State) => Widget} WidgetMaker */

/** @type {WidgetMaker} */
function slider({ label, range: [min, max, step] = [0, 1, 1], logarithmic, unit }, set, state) {
  const input = html("input", { type: "range", min, max, step, "aria-label": label });
  const readout = html("span", { class: "readout", "aria-hidden": "true" });
  const scale = () => unit?.(state) ?? 1;
  input.addEventListener("input", () => {
    const position = input.valueAsNumber;
    set(logarithmic ? rounded(10 ** position, 2) : rounded(position * scale(), 6));
  });
  return {
    element: html("label", { class: "slider" }, label, readout, input),
    show(value) {
      const known = typeof value === "number";
      input.ariaValueText = readout.textContent = known ? formatNumber(value) : "default";
      if (known) input.value = `${logarithmic ? Math.log10(value) : value / scale()}`;
      else input.value = `${(min + max) / 2}`;
    },
  };
}

/** @type {WidgetMaker} */
function choice({ label, pointer, options = [] }, set) {
  const inputs = options.map((value) => html("input", { type: "radio", name: pointer, value }));
  for (const input of inputs) input.addEventListener("change", () => set(input.value));
  const buttons = html("div", {}, ...inputs.map((input) => html("label", {}, input, input.value)));
  return {
    element: html("fieldset", { class: "choice" }, html("legend", {}, label), buttons),
    show: (value) => inputs.forEach((input) => (input.checked = input.value === value)),
  };
}

/** @type {WidgetMaker} */
function toggle({ label }, set) {
  const input = html("input", { type: "checkbox" });
  input.addEventListener("change", () => set(input.checked));
  return {
    element: html("label", { class: "toggle" }, input, label),
    show: (value) => (input.checked = Boolean(value)),
  };
}

/**
 * @param {HTMLElement} parent
 * @param {Control[]} controls
 * @param {State} state
 * @param {() => void} onChange
 * @returns {() => void} Brings the widgets up to date with the state.
 */
export function renderControls(parent, controls, state, onChange) {
  const widgets = controls.map((control) => {
    const make = control.range ? slider : control.options ? choice : toggle;
    const set = (/** @type {Json} */ value) => {
      setValueAt(state, control.pointer, value);
      control.changed?.(state);
      onChange();
    };
    return make(control, set, state);
  });
  parent.replaceChildren(...widgets.map(({ element }) => element));
  return () => widgets.forEach(({ show }, i) => show(valueAt(state, controls[i].pointer)));
}
