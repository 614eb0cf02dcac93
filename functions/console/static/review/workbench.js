// Ties a document's pages, fields and keys together.

import { go } from "../app/router.js";
import { fill, h } from "../ui/dom.js";
import { bindKeys } from "../ui/keys.js";
import { toast } from "../ui/toasts.js";
import * as actions from "./actions.js";
import { remarkOn } from "./doubts.js";
import { FieldForm } from "./form.js";
import { showHistory } from "./history.js";
import { listPath, neighbour } from "./queue.js";
import { labelOf } from "./schema.js";
import { shortcuts } from "./shortcuts.js";
import { Toolbar } from "./toolbar.js";
import { Verdict } from "./verdict.js";
import { Viewer } from "./viewer.js";

/** `reopenScreen()` starts the screen afresh, for when the document goes back to being read. */
export function openWorkbench(main, { draft, pages }, signal, reopenScreen) {
  const viewer = new Viewer(pages, signal, onWords);
  const form = new FieldForm(draft, { onFocus: (path) => pointAt(path, true), onDone: () => toolbar.approve.focus() });
  let isDeciding = false;

  const commands = {
    approve: () => decide(actions.approve),
    reject: () => decide(actions.reject),
    undo: () => draft.step("undo").then(reloadWords),
    redo: () => draft.step("redo").then(reloadWords),
    next: () => goToNeighbour(1),
    previous: () => goToNeighbour(-1),
    back: () => go(listPath()),
    history: () => showHistory(draft, reloadWords),
    export: () => actions.exportOne(draft),
    split: () => actions.split(draft),
    reopen: () => actions.reopen(draft),
    readAgain: async () => (await actions.readAgain(draft)) && reopenScreen(),
    downloadOriginal: () => actions.downloadOriginal(draft),
    delete: () => actions.deleteOne(draft),
    focusFirst: () => form.focus(form.mostDoubtful) || toolbar.approve.focus(),
    async resolveConflict(keepMine) {
      await draft.resolveConflict(keepMine);
      reloadWords();
      if (!draft.conflict) commands.focusFirst();
    },
    async correctField() {
      const evidence = draft.document.evidence[form.focused];
      const words = (await pages[evidence?.page]?.words()) ?? [];
      await correct(words.filter((word) => evidence.token_ids.includes(word.id)));
    },
  };
  const toolbar = new Toolbar(draft, commands, bindKeys(signal, shortcuts({ draft, form, viewer, commands })));
  const verdict = new Verdict(draft, commands);

  async function decide(decision) {
    if (isDeciding) return;
    isDeciding = true;
    try {
      await decision(draft, signal);
    } catch (error) {
      form.focus([...draft.typed.keys()][0]);
      throw error;
    } finally {
      isDeciding = false;
    }
  }

  function goToNeighbour(by) {
    const id = neighbour(draft.document.id, by);
    if (id) go(`review/${id}`);
    else toast(`This is the ${by > 0 ? "last" : "first"} document of the list.`);
  }

  function onWords(words, event) {
    const path = form.focused;
    if (viewer.correctsWords || event.altKey) return correct(words);
    if (path && !["flag", "choice"].includes(draft.kind(path))) return draft.fillFrom(path, words);
    const owners = Object.entries(draft.document.evidence).filter(([, { token_ids: ids }]) =>
      ids.includes(words[0].id),
    );
    // A value that was only worked out from the word has a note, and comes second.
    owners.sort(([, one], [, other]) => one.note.length - other.note.length).some(([owner]) => form.focus(owner));
  }

  async function correct(words) {
    if (await actions.correctWords(draft, words)) reloadWords();
  }

  function reloadWords() {
    for (const page of viewer.pages) if (page.words.length) page.reload();
  }

  function pointAt(path, scroll) {
    viewer.point(path ? labelOf(path) : "", draft.document.evidence[path], { scroll });
  }

  function update() {
    form.update();
    verdict.update();
    const { doubtful } = form;
    toolbar.update(doubtful.length);
    viewer.mark(doubtful.map((path) => [remarkOn(draft, path).tone, draft.document.evidence[path]]));
    pointAt(form.focused, false);
  }

  const showAll = h("input", { type: "checkbox", onchange: () => form.showAll(showAll.checked) });
  const panel = h("div.panel", form.element, h("label.check.show-all", showAll, "Show empty fields"));
  fill(main, h("div.review", toolbar.top, viewer.element, h("div.side", verdict.element, panel, toolbar.bottom)));
  draft.addEventListener("change", update, { signal });
  update();
  // On a touch screen, focusing a field would cover half of it with a keyboard.
  if (draft.document.review_status !== "pending" || matchMedia("(pointer: coarse)").matches) return;
  if (draft.document.needs_review) form.focus(form.mostDoubtful);
  else toolbar.approve.focus();
}
