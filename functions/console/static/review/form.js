// The fields and tables beside the page, and the way that the keyboard moves through them.

import { button, iconButton } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { remarkOn } from "./doubts.js";
import { Field, isLong } from "./field.js";
import { CUSTOM, fieldAt, isFigure, labelOf, sections } from "./schema.js";

const NARROW_CHARACTERS = 14;

export class FieldForm {
  element = h("div.fields");
  #fields = new Map();
  /** A field that has been shown stays, even once it is emptied. */
  #seen = new Set();
  #showsAll = false;
  #shape = "";
  #isRebuilding = false;

  /** `onFocus(path)` follows the focus. `onDone()` is called when Enter finds no doubtful field left. */
  constructor(draft, { onFocus, onDone }) {
    Object.assign(this, { draft, onDone });
    this.element.addEventListener("focusin", () => onFocus(this.focused));
    this.element.addEventListener("focusout", ({ target }) => {
      if (this.#isRebuilding) return;
      // Going to another window is not leaving the field.
      if (document.activeElement === target) return;
      draft.save(target.dataset.path);
      onFocus(undefined);
    });
    this.element.addEventListener("keydown", (event) => this.#onKey(event));
  }

  get focused() {
    return this.element.contains(document.activeElement) ? document.activeElement.dataset.path : undefined;
  }

  /** Fields that want a look, in the order of the form. */
  get doubtful() {
    return [...this.#fields.keys()].filter((path) => this.draft.isDoubtful(path) || this.draft.typed.get(path)?.error);
  }

  /** Where to begin: mending a failed rule often settles the doubts around it. */
  get mostDoubtful() {
    const { doubtful } = this;
    return (
      [...this.#fields.keys()].find((path) => remarkOn(this.draft, path).tone === "bad") ??
      doubtful.find((path) => fieldAt(path).is_key) ??
      doubtful[0]
    );
  }

  focus(path) {
    const input = this.#fields.get(path)?.input;
    input?.focus({ preventScroll: true });
    input?.select?.();
    input?.scrollIntoView({ block: "nearest", inline: "nearest" });
    return Boolean(input);
  }

  showAll(wanted) {
    this.#showsAll = wanted;
    this.update();
  }

  update() {
    const plan = sections.map((section) => ({
      section,
      names: this.#namesIn(section),
      count: this.#rows(section)?.length,
    }));
    const shape = JSON.stringify(plan);
    if (shape !== this.#shape) this.#rebuild(plan);
    this.#shape = shape;
    for (const field of this.#fields.values()) field.update();
  }

  #rows(section) {
    return section.row && this.draft.document.structured_data[section.key];
  }

  #namesIn(section) {
    const { key, usual } = section;
    const rows = this.#rows(section);
    const untyped = key === CUSTOM ? Object.keys(this.draft.document.custom_fields) : [];
    const all = [...section.fields.map((field) => field.name), ...untyped];
    const isAddress = (name) => fieldAt(pathOf(key, name)).kind === "address";
    const names =
      rows || key === "totals"
        ? all
        : [...new Set([...usual, ...all])].sort((one, other) => isAddress(one) - isAddress(other));
    const matters = (path) => !["", "false"].includes(this.draft.text(path)) || this.draft.isDoubtful(path);
    return names.filter((name) => {
      const paths = rows ? rows.map((_, index) => `${key}[${index}].${name}`) : [pathOf(key, name)];
      if (usual.includes(name) || paths.some(matters)) this.#seen.add(pathOf(key, name));
      return this.#showsAll || this.#seen.has(pathOf(key, name));
    });
  }

  #rebuild(plan) {
    const { focused } = this;
    const { selectionStart, selectionEnd } = document.activeElement;
    this.#isRebuilding = true;
    this.#fields = new Map();
    const parts = plan.map(({ section, names }) =>
      section.row ? this.#table(section, names) : this.#group(section, names),
    );
    fill(this.element, parts);
    const field = this.#fields.get(focused);
    field?.update();
    field?.input.focus({ preventScroll: true });
    field?.input.setSelectionRange?.(selectionStart, selectionEnd);
    this.#isRebuilding = false;
  }

  #field(path, options) {
    this.#fields.set(path, new Field(this.draft, path, options));
    return this.#fields.get(path);
  }

  #group({ key, title }, names) {
    const cells = names.map((name) => {
      const { input, remark, path } = this.#field(pathOf(key, name));
      return h(
        "div",
        { class: widthOf(path, this.draft.savedText(path)) },
        h("label", { for: input.id }, fieldAt(path).title),
        input,
        remark,
      );
    });
    return cells.length > 0 && h("section", h("h2", title), h("div.grid", cells));
  }

  #table(section, names) {
    const add = async () => {
      if (await this.draft.addRow(section))
        this.focus(`${section.key}[${this.#rows(section).length - 1}].${section.usual[0]}`);
    };
    const titles = names.map((name) => {
      const { kind, title } = fieldAt(`${section.key}[0].${name}`);
      return h("th", { scope: "col", class: isFigure(kind) ? "figure" : name }, title);
    });
    const rows = this.#rows(section).map((_, index) => this.#row(`${section.key}[${index}]`, names));
    return h(
      "section",
      h("h2", section.title),
      rows.length > 0 && h("div.scroller", h("table.rows", h("thead", h("tr", titles, h("td"))), h("tbody", rows))),
      button(`Add a ${section.row}`, add, { kind: "quiet.small", symbol: "plus" }),
    );
  }

  #row(row, names) {
    const fields = names.map((name) => this.#field(`${row}.${name}`, { inTable: true }));
    const remove = iconButton("close", `Remove ${labelOf(row).toLowerCase()}`, () => this.draft.removeRow(row));
    return [
      h(
        "tr",
        fields.map((field) => h("td", field.input)),
        h("td.end", remove),
      ),
      h(
        "tr.remarks",
        h(
          "td",
          { colspan: names.length + 1 },
          fields.map((field) => field.remark),
        ),
      ),
    ];
  }

  #onKey(event) {
    const { path } = event.target.dataset;
    if (!path || event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Enter") {
      event.preventDefault();
      if (event.shiftKey) this.focus(this.#doubtfulAround(path).at(-1));
      else if (!event.repeat) this.#confirmAndGoOn(path);
    } else if (event.key === "Escape") {
      if (this.draft.typed.has(path)) this.draft.discard(path);
      else event.target.closest("main").focus();
    } else if (["ArrowUp", "ArrowDown"].includes(event.key) && event.target.closest("tr") && !isLong(path)) {
      event.preventDefault();
      this.focus(path.replace(/\d+/, (index) => Number(index) + (event.key === "ArrowUp" ? -1 : 1)));
    }
  }

  /** The other doubtful fields, starting after `path` and coming round. */
  #doubtfulAround(path) {
    const paths = [...this.#fields.keys()];
    const at = paths.indexOf(path);
    const doubtful = new Set(this.doubtful);
    const isBeingSaved = (one) => this.draft.typed.has(one) && !this.draft.typed.get(one).error;
    return [...paths.slice(at + 1), ...paths.slice(0, at)].filter((one) => doubtful.has(one) && !isBeingSaved(one));
  }

  async #confirmAndGoOn(path) {
    if (!this.draft.isReadable(path)) return this.draft.save(path);
    const saved = this.draft.confirm(path);
    // The focus moves at once, so that a quick typist's next keys land in the next field.
    if (this.focus(this.#doubtfulAround(path)[0])) return;
    await saved;
    if (this.focused === path && !this.draft.conflict && !this.focus(this.doubtful[0])) this.onDone();
  }
}

function widthOf(path, text) {
  const { size } = fieldAt(path);
  if (size === "full") return "whole";
  return size !== "short" || text.length > NARROW_CHARACTERS ? "double" : null;
}

const pathOf = (key, name) => (key ? `${key}.${name}` : name);
