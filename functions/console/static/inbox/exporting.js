// The export of many documents, which the service writes in the background.

import { downloadSigned, get, post } from "../app/api.js";
import { pause } from "../app/polling.js";
import { ask } from "../ui/dialogs.js";
import { h } from "../ui/dom.js";
import { counted, words } from "../ui/format.js";
import { withoutBlanks } from "../ui/forms.js";
import { toast } from "../ui/toasts.js";
import { customFilter } from "./filters.js";

const FORMATS = [
  ["csv", "CSV ledger"],
  ["xlsx", "Excel workbook"],
  ["jsonl", "JSON Lines"],
  ["facturx", "Factur-X XML, zipped"],
  ["ubl", "UBL XML, zipped"],
];
const STATUSES = [
  ["approved", "Approved"],
  ["pending", "Undecided, and so unchecked"],
  ["rejected", "Rejected"],
  ["completed", "All that have been read"],
];

export function exportMany(collectionChoices, filters) {
  const progress = h("p.muted", { role: "status" }, "One file, of all the documents that match.");
  return ask("Export documents", {
    intro: progress,
    fields: [
      { name: "format", label: "Format", choices: FORMATS },
      { name: "status", label: "Documents", choices: STATUSES },
      { name: "collection_id", label: "Collection", choices: collectionChoices, value: filters.collection_id ?? "" },
      { name: "date_from", label: "Invoice date from", type: "date", value: filters.date_from },
      { name: "date_to", label: "Invoice date to", type: "date", value: filters.date_to },
      customFilter(filters) && {
        name: "value",
        label: words(filters.field),
        value: filters.value,
        hint: "Empty it to export documents with any value.",
      },
    ],
    action: "Export",
    async submit({ value, ...values }) {
      const custom = value ? [customFilter({ field: filters.field, value })] : [];
      let job = (await post("/api/v1/exports", { ...withoutBlanks(values), custom_field: custom })).data;
      while (["pending", "running"].includes(job.status)) {
        progress.textContent = job.total ? `Writing ${job.done} of ${job.total}…` : "Preparing…";
        await pause(600);
        job = (await get(`/api/v1/exports/${job.id}`)).data;
      }
      progress.textContent = "";
      if (job.status === "failed") throw new Error(job.error);
      if (!job.done) throw new Error("No document matches, so there is nothing to export.");
      downloadSigned(job.download_url);
      toast(`${counted(job.done, "document")} exported.`);
    },
  });
}
