// A document's versions, and what each one changed.

import { get } from "../app/api.js";
import { badge, button } from "../ui/controls.js";
import { dialog } from "../ui/dialogs.js";
import { h } from "../ui/dom.js";
import { moment, person } from "../ui/format.js";
import { loaded } from "../ui/states.js";
import { pager } from "../ui/tables.js";
import { fieldAt, labelOf } from "./schema.js";
import { textOf } from "./typing.js";

const PAGE_SIZE = 50;
const LONGEST_VALUE = 300;
const ACTIONS = {
  parsed: "read it",
  undone: "undid a change",
  redone: "redid a change",
  restored: "restored a version",
};

export const deed = (version) => `${person(version.actor)} ${ACTIONS[version.action] ?? `${version.action} it`}`;

export const differences = (changes) =>
  h(
    "ul.differences",
    changes.map((change) => {
      const [before, after] = [shown(change.path, change.old), shown(change.path, change.new)];
      const values =
        before === after ? [after, " ", h("span.muted", "confirmed")] : [h("del", before), " → ", h("ins", after)];
      return h("li", h("span.muted", labelOf(change.path)), h("span", values));
    }),
  );

function shown(path, value) {
  if (typeof value === "number") return textOf(fieldAt(path).kind, value);
  const text =
    value && typeof value === "object" ? Object.values(value).filter(Boolean).join(", ") : String(value ?? "");
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text || "empty";
}

export function showHistory(draft, onRestored) {
  let skipped = 0;
  const content = loaded(async (reload) => {
    await draft.saveAll();
    // The service lists versions from the oldest on.
    const newest = draft.document.version - skipped;
    const offset = Math.max(0, newest - PAGE_SIZE);
    const { data } = await get(`${draft.path}/versions`, { offset, limit: newest - offset });
    const turn = (by) => () => {
      skipped += by * PAGE_SIZE;
      return reload();
    };
    return [h("ol.timeline", data.reverse().map(entry)), pager("", skipped > 0 && turn(-1), offset > 0 && turn(1))];
  });
  const drawer = dialog("History", content, "drawer");

  function entry(version) {
    const isCurrent = version.version === draft.document.version;
    async function restore() {
      drawer.close();
      await draft.change(`${draft.path}/versions/${version.version}/restore`);
      onRestored();
    }
    return h(
      "li",
      h(
        "header",
        h(
          "div",
          h("strong", deed(version)),
          h("p.muted", `Version ${version.version} · ${moment(version.created_at)}`),
        ),
        isCurrent
          ? badge("Current")
          : button("Restore", restore, { kind: "small", "aria-label": `Restore version ${version.version}` }),
      ),
      version.notes && h("p", version.notes),
      differences(version.changes),
    );
  }
}
