// The tenant's own fields.

import { getAll, post, put, remove } from "../app/api.js";
import { badge } from "../ui/controls.js";
import { ask, askToRemove } from "../ui/dialogs.js";
import { listing } from "./listing.js";

const PATH = "/api/v1/custom-fields";
const KINDS = {
  reference: "Number or code, such as CC-4410",
  text: "Text",
  date: "Date",
  amount: "Amount of money",
  number: "Quantity or reading",
};
const KEPT = "Documents keep their values, as plain text. It is no longer looked for, and loses its export column.";

export const fields = () =>
  listing({
    title: "Custom fields",
    about: "Values of your own, such as a cost centre. Each is looked for on the documents that are read from then on.",
    rows: () => getAll(PATH),
    nameOf: (field) => field.name,
    columns: [
      ["Name", (field) => field.name],
      ["Kind", (field) => KINDS[field.kind].split(",")[0]],
      ["Printed under", (field) => field.labels.join(", ") || field.name],
      ["Required", (field) => (field.required ? badge("Required", "warn") : "No")],
    ],
    add: ["Add a field", () => edit()],
    actions: (field) => [
      ["Edit", () => edit(field)],
      ["Delete", () => askToRemove(`Delete ${field.name}?`, KEPT, "Delete", () => remove(`${PATH}/${field.id}`))],
    ],
    none: ["No custom fields", "Add one to have it read, reviewed and exported with the rest."],
  });

const edit = (field) =>
  ask(field ? `Edit ${field.name}` : "Add a field", {
    fields: [
      !field && { name: "name", label: "Name", required: true, maxlength: 50, hint: "It cannot be changed later." },
      !field && { name: "kind", label: "Kind", choices: Object.entries(KINDS) },
      {
        name: "labels",
        label: "Printed under",
        type: "textarea",
        value: field?.labels.join("\n"),
        hint: "One label on each line, as your sellers print it, in any language. With none, the name is used.",
      },
      {
        name: "required",
        label: "Required",
        type: "checkbox",
        checked: field?.required,
        hint: "Hold a document that lacks it, or on which it is not certain.",
      },
    ],
    action: field ? "Save" : "Add",
    submit(values) {
      const body = { ...values, labels: values.labels.split("\n").filter((line) => line.trim()) };
      return field ? put(`${PATH}/${field.id}`, body) : post(PATH, body);
    },
  });
