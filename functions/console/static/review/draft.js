// A document under review: what the service holds, and what has been typed over it. Changes go out one at a time.

import { get, patch, post, put } from "../app/api.js";
import { capital } from "../ui/format.js";
import { fieldAt, savedValue, valueAt } from "./schema.js";
import { textOf, valueOf } from "./typing.js";

/** Fires `change` whenever there is something new to show. */
export class Draft extends EventTarget {
  /** By path: `{text, value, error}`. An entry stays until the service has taken it. */
  typed = new Map();
  /** Someone else's `{versions, changes, rowsMoved}`, until the reviewer has answered them. */
  conflict = null;
  pending = 0;
  #queue = Promise.resolve();

  constructor(document) {
    super();
    this.document = document;
    this.path = `/api/v1/documents/${document.id}`;
  }

  kind(path) {
    return fieldAt(path).kind;
  }

  /** An amount of 0 with no confidence was not found, and shows as empty. */
  savedText(path) {
    const value = savedValue(this.document, path) ?? "";
    return value === 0 && !valueAt(this.document.confidence_scores, path) ? "" : textOf(this.kind(path), value);
  }

  text(path) {
    return this.typed.get(path)?.text ?? this.savedText(path);
  }

  isDoubtful(path) {
    return this.document.doubtful_fields.includes(path);
  }

  /** Whether what was typed, if anything, is a value of the field's kind. */
  isReadable(path) {
    try {
      if (this.typed.has(path)) this.#valueOf(path, this.typed.get(path));
      return true;
    } catch {
      return false;
    }
  }

  type(path, text) {
    // While a save is out, the saved text is about to change, so typing it back is still an edit.
    if (text === this.savedText(path) && !this.pending) this.typed.delete(path);
    else this.typed.set(path, { text });
    this.#changed();
  }

  discard(path) {
    this.typed.delete(path);
    this.#changed();
  }

  /** Saves what was typed, or else vouches for a doubtful value. */
  confirm(path) {
    if (!this.typed.has(path) && this.isDoubtful(path)) {
      const text = this.savedText(path);
      this.typed.set(path, { text, value: text ? savedValue(this.document, path) : null });
    }
    return this.save(path);
  }

  fillFrom(path, tokens) {
    const text = tokens.map((token) => token.text).join(" ");
    this.typed.set(path, { text, value: { token_ids: tokens.map((token) => token.id) } });
    return this.save(path);
  }

  /** Never fails: a refusal stays with the field. */
  async save(path) {
    const entry = this.typed.get(path);
    if (!entry) return;
    await this.#inTurn(async () => {
      if (this.conflict || this.typed.get(path) !== entry) return;
      await this.#patch({ [path]: this.#valueOf(path, entry) });
      if (this.typed.get(path) === entry) this.typed.delete(path);
    }).catch((error) => {
      entry.error = capital(error.message.replace(`${capital(path)}: `, ""));
      this.#changed();
    });
  }

  /** Says whether everything is now saved. */
  async saveAll() {
    await Promise.all([...this.typed.keys()].map((path) => this.save(path)));
    await this.#inTurn(() => {});
    return !this.typed.size && !this.conflict;
  }

  addRow({ key, usual }) {
    return this.#act(() => this.#patch({ [`${key}[${this.document.structured_data[key].length}].${usual[0]}`]: null }));
  }

  removeRow(row) {
    for (const path of this.typed.keys()) if (path.startsWith(row)) this.typed.delete(path);
    return this.#act(() => this.#patch({ [row]: null }));
  }

  decide(status, notes) {
    return this.#act(async () => {
      this.document = (await put(`${this.path}/review`, { status, notes, version: this.document.version })).data;
    });
  }

  /** `direction` is `undo` or `redo`. */
  async step(direction) {
    await this.saveAll();
    return this.document[`can_${direction}`] && this.change(`/api/verification/image/${this.document.id}/${direction}`);
  }

  /** Posts any other change to the version on the screen. */
  change(path, body) {
    return this.#act(async () => {
      await post(path, { ...body, version: this.document.version });
      await this.#fetch();
    });
  }

  /** Catches up quietly, but never under something typed or a decision: that is a conflict, for the save to find. */
  refresh() {
    return this.#inTurn(async () => {
      const { data } = await get(this.path);
      if (!this.typed.size && this.pending === 1 && data.parsing_status === "completed") this.document = data;
    });
  }

  resolveConflict(keepMine) {
    this.conflict = null;
    if (!keepMine) this.typed.clear();
    this.#changed();
    return this.saveAll();
  }

  /** Runs a change once all else is saved. Says whether it was made. */
  async #act(task) {
    if (!(await this.saveAll())) {
      if (this.conflict) return false;
      throw new Error("A field is not saved. Mend it, or press Esc in it to drop what you typed.");
    }
    await this.#inTurn(task);
    return !this.conflict;
  }

  #inTurn(task) {
    this.pending++;
    this.#changed();
    const done = this.#queue
      .then(task)
      .catch((error) => (error.code === "VERSION_CONFLICT" ? this.#meetConflict() : Promise.reject(error)))
      .finally(() => {
        this.pending--;
        this.#changed();
      });
    this.#queue = done.catch(() => {});
    return done;
  }

  async #meetConflict() {
    const from = this.document.version;
    const { data: latest } = await get(this.path);
    const [changes, versions] = await Promise.all([
      get(`${this.path}/versions/compare`, { from, to: latest.version }),
      get(`${this.path}/versions`, { offset: from }),
    ]);
    const rowsIn = ({ structured_data: data }) => [data?.line_items?.length, data?.tax_breakdown?.length].join();
    const rowsMoved =
      rowsIn(latest) !== rowsIn(this.document) && [...this.typed.keys()].some((path) => path.includes("["));
    this.document = latest;
    this.conflict = { rowsMoved, changes: changes.data, versions: versions.data };
  }

  #valueOf(path, entry) {
    return "value" in entry ? entry.value : valueOf(this.kind(path), entry.text);
  }

  async #patch(fields) {
    this.document = (await patch(`${this.path}/fields`, { version: this.document.version, fields })).data;
  }

  async #fetch() {
    this.document = (await get(this.path)).data;
  }

  #changed() {
    this.dispatchEvent(new Event("change"));
  }
}
