// The inbox: every document, live, and the way in for new ones.

import { get, getAll, session } from "../app/api.js";
import { poll } from "../app/polling.js";
import { go, remember } from "../app/router.js";
import { followList } from "../review/queue.js";
import { button, heading, iconButton } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { acceptFiles, pickFiles } from "../ui/files.js";
import { counted } from "../ui/format.js";
import { bindKeys } from "../ui/keys.js";
import { empty, failure, loading } from "../ui/states.js";
import { pager } from "../ui/tables.js";
import { toast } from "../ui/toasts.js";
import { approveAll, deleteAll, rejectAll, retryAll } from "./batches.js";
import { exportMany } from "./exporting.js";
import { filterBar, isNarrowed, queryOf, viewOf } from "./filters.js";
import { DocumentList } from "./list.js";
import { isBeingRead, isUndecided } from "./status.js";
import { upload, uploadTray, uploads } from "./uploads.js";

const PAGE_SIZE = 50;

export async function show(main, { query: filters, signal }) {
  const [collections, customFields] = await Promise.all(["/api/v1/collections", "/api/v1/custom-fields"].map(getAll));
  if (signal.aborted) return;
  const collectionChoices = [["", "All collections"], ...collections.map((one) => [one.id, one.name])];
  const results = h("div", loading());
  const footer = h("div");
  const batchBar = h("div.batch", { role: "group", "aria-label": "Selected documents", hidden: true });
  const list = new DocumentList(offerBatches);
  let cursors = [];
  let latest = 0;
  // A change takes a moment to reach the lists, so after one they are watched closely for a while.
  let busyUntil = Date.now() + 2000;

  async function refresh() {
    const turn = ++latest;
    const { data, meta } = await get("/api/v1/documents", {
      ...queryOf(filters),
      limit: PAGE_SIZE,
      cursor: cursors.at(-1),
    });
    if (turn !== latest || signal.aborted) return;
    list.show(data);
    followList(data, filters);
    const state = JSON.stringify([filters, cursors, meta, data.length]);
    if (state === results.dataset.state) return;
    results.dataset.state = state;
    if (!data.length) fill(results, nothingHere());
    else if (!list.element.isConnected) fill(results, list.element);
    const total = `${meta.total_is_exact ? "" : "At least "}${counted(meta.total, "document")}`;
    const back = cursors.length > 0 && (() => turnTo(cursors.slice(0, -1)));
    const on = meta.cursor && (() => turnTo([...cursors, meta.cursor]));
    fill(footer, pager(cursors.length ? `Page ${cursors.length + 1}` : data.length > 0 && total, back, on));
  }

  function turnTo(wanted) {
    cursors = wanted;
    return refresh().catch((error) => {
      delete results.dataset.state;
      list.show([]);
      fill(
        results,
        failure(error, () => turnTo(wanted)),
      );
    });
  }

  function nothingHere() {
    if (isNarrowed(filters)) return empty("search", "No document matches", "Try other words, dates or collections.");
    if (!["open", "all"].includes(viewOf(filters))) return empty("inbox", `No ${viewOf(filters)} documents`);
    const kinds =
      "Drop invoices and receipts anywhere on this page: PDFs, photos, scans or e-invoices, of up to 50 MB each.";
    return empty("inbox", "Nothing is waiting", kinds, button("Choose files", pick));
  }

  async function applyBatch(batch, rows = list.chosen) {
    if (!rows.length || !(await batch(rows))) return;
    list.chooseAll(false);
    busyUntil = Date.now() + 2000;
    await refresh();
  }

  function offerBatches(chosen) {
    const state = chosen.map((row) => row.id + row.updated_at).join();
    if (state === batchBar.dataset.state) return;
    batchBar.dataset.state = state;
    batchBar.hidden = !chosen.length;
    const failed = chosen.filter((row) => row.parsing_status === "failed");
    fill(
      batchBar,
      h("strong", `${chosen.length} selected`),
      button("Approve", () => applyBatch(approveAll), { kind: "primary" }),
      button("Reject", () => applyBatch(rejectAll)),
      failed.length > 0 && button("Read again", () => applyBatch(retryAll, failed)),
      session.me.role === "admin" && button("Delete", () => applyBatch(deleteAll)),
      iconButton("close", "Clear the selection", () => list.chooseAll(false)),
    );
  }

  function startReview() {
    const first = list.rows.find(isUndecided);
    if (first) go(`review/${first.id}`);
    else toast("Nothing in this list waits for a decision.");
  }

  const send = (files) => upload(files, filters.collection_id);
  const pick = () => pickFiles({ multiple: true }, send);
  const exportAll = () => exportMany(collectionChoices, filters);
  const keysButton = bindKeys(signal, [
    { keys: ["u"], does: "Upload files", run: pick },
    { keys: ["s"], does: "Start reviewing", run: startReview },
    { keys: ["/"], does: "Search", run: () => main.querySelector("[type=search]").focus() },
    { keys: ["j"], does: "Next row", run: () => list.step(1), repeats: true },
    { keys: ["k"], does: "Previous row", run: () => list.step(-1), repeats: true },
    { keys: ["x"], does: "Select the row", run: () => list.toggleFocused() },
    { keys: ["a"], does: "Approve the selected", run: () => applyBatch(approveAll) },
    { keys: ["r"], does: "Reject the selected", run: () => applyBatch(rejectAll) },
    { keys: ["e"], does: "Export", run: exportAll },
  ]);

  fill(
    main,
    h(
      "div.page",
      heading(
        "Inbox",
        "Held documents need a look. Ready ones passed their checks.",
        keysButton,
        button("Export", exportAll, { symbol: "download" }),
        button("Upload", pick, { symbol: "upload" }),
        button("Start reviewing", startReview, { kind: "primary" }),
      ),
      uploadTray(),
      filterBar(filters, collectionChoices, customFields, () => {
        remember("inbox", filters);
        turnTo([]);
      }),
      results,
      footer,
      batchBar,
    ),
  );
  acceptFiles("Drop files to upload them", signal, send);
  uploads.addEventListener("sent", () => (busyUntil = Date.now() + 10_000), { signal });
  await turnTo([]);
  poll(signal, () => (Date.now() < busyUntil || list.rows.some(isBeingRead) ? 900 : 15_000), refresh);
}
