// One editable value, with the remark that goes with it.

import { select } from "../ui/controls.js";
import { h, newId } from "../ui/dom.js";
import { words } from "../ui/format.js";
import { remarkOn } from "./doubts.js";
import { fieldAt, isFigure, labelOf } from "./schema.js";

export const isLong = (path) => ["long", "full"].includes(fieldAt(path).size);

export class Field {
  /** A field in a table names itself in its remark, which stands under the whole row. */
  constructor(draft, path, { inTable = false } = {}) {
    Object.assign(this, { draft, path, inTable });
    this.remark = h("p.remark", { id: newId() });
    this.input = inputFor(draft, path, {
      id: newId(),
      "aria-label": labelOf(path),
      "aria-describedby": this.remark.id,
      "data-path": path,
      oninput: () => draft.type(path, this.input.value),
    });
  }

  update() {
    const { draft, path, input } = this;
    const text = draft.text(path);
    if (input.value !== text) {
      input.value = text;
      if (document.activeElement === input) input.select?.();
    }
    const remark = remarkOn(draft, path);
    input.dataset.tone = this.remark.dataset.tone = remark.tone;
    input.ariaInvalid = String(remark.tone === "bad");
    const said = remark.text && this.inTable ? `${labelOf(path)}: ${remark.text}` : remark.text;
    if (this.remark.textContent !== said) this.remark.textContent = said;
    if (this.inTable && !isLong(path)) input.style.minWidth = `calc(${Math.max(3, text.length)}ch + 20px)`;
  }
}

function inputFor(draft, path, attributes) {
  const kind = draft.kind(path);
  if (kind === "flag")
    return select(
      [
        ["false", "No"],
        ["true", "Yes"],
      ],
      attributes,
    );
  if (kind === "choice") {
    const types = new Set(["", ...fieldAt(path).choices, draft.savedText(path)]);
    return select(
      [...types].map((type) => [type, words(type)]),
      attributes,
    );
  }
  const typed = { autocomplete: "off", spellcheck: "false", ...attributes };
  if (isLong(path)) return h("textarea", { rows: 1, ...typed });
  if (isFigure(kind)) return h("input.figure", { inputmode: "decimal", ...typed });
  return h("input", kind === "date" ? { placeholder: "YYYY-MM-DD", ...typed } : typed);
}
