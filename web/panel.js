// The widgets beside the picture.

/** @param {string} name @param {HTMLElement[]} parts */
function addLabel(name, ...parts) {
  const label = document.createElement("label");
  label.append(name, ...parts);
  parts.at(-1)?.setAttribute("aria-label", name);
  element("controls").append(label);
  return label;
}

/**
 * @param {string} name @param {number[]} range The least value, the greatest, and the step.
 * @param {number} value @param {(value: number) => string} apply It returns what to show for the value.
 */
function addSlider(name, [min, max, step], value, apply) {
  const input = Object.assign(document.createElement("input"), { type: "range", min, max, step, value });
  const output = document.createElement("span");
  const label = addLabel(name, output, input);
  const update = () => (output.textContent = apply(input.valueAsNumber));
  input.oninput = update;
  output.textContent = apply(value);
  return { input, label, update };
}

/** @param {string} name @param {boolean} checked @param {(checked: boolean) => void} apply */
function addSwitch(name, checked, apply) {
  const input = Object.assign(document.createElement("input"), { type: "checkbox", checked });
  input.oninput = () => apply(input.checked);
  addLabel(name, input);
}

/** @param {string} name @param {string[]} options @param {string} value @param {(value: string) => void} apply */
function addChoice(name, options, value, apply) {
  const select = document.createElement("select");
  select.append(...options.map((option) => new Option(option, option, false, option === value)));
  select.oninput = () => apply(select.value);
  addLabel(name, select).hidden = options.length < 2;
}

/** @param {string[][]} entries Each is a CSS background, and what it means. */
function addKey(entries) {
  const key = Object.assign(document.createElement("div"), { id: "key", hidden: entries.length === 0 });
  for (const [background, meaning] of entries) {
    const [entry, swatch] = [document.createElement("span"), document.createElement("i")];
    swatch.style.background = background;
    swatch.classList.toggle("ramp", background.includes("gradient"));
    entry.append(swatch, meaning);
    key.append(entry);
  }
  element("controls").append(key);
}

/** @param {string} text Empty hides the notice. */
function showNotice(text) {
  element("notice").hidden = text === "";
  element("notice-text").textContent = text;
  element("progress").hidden = true;
}
