// The inbox's views and filters, and the query that they make.

import { searchBox, select } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { words } from "../ui/format.js";

const VIEWS = {
  open: ["Open", { review_status: "pending" }],
  held: ["Held", { needs_review: true }],
  ready: ["Ready", { needs_review: false }],
  approved: ["Approved", { status: "approved" }],
  rejected: ["Rejected", { status: "rejected" }],
  failed: ["Failed", { status: "failed" }],
  all: ["All", {}],
};
const ORDERS = [
  ["", "Newest first"],
  ["doubt", "Least certain first"],
];
const EXAMPLES = { date: "2026-01-01..2026-03-31", amount: "12.50, or 100..500", number: "12, or 100..500" };

export const viewOf = (filters) => (Object.hasOwn(VIEWS, filters.view) ? filters.view : "open");

/** The filter on a custom field, as the API takes it. */
export const customFilter = ({ field, value }) => (field && value ? `${field}:${value}` : "");

export const isNarrowed = (filters) =>
  Boolean(filters.q || filters.collection_id || filters.date_from || filters.date_to || customFilter(filters));

export function queryOf(filters) {
  const { q, collection_id, date_from, date_to, order } = filters;
  return { ...VIEWS[viewOf(filters)][1], q, collection_id, date_from, date_to, order, custom_field: customFilter(filters) };
}

/** Changes `filters` in place, and then calls `onChange`. */
export function filterBar(filters, collectionChoices, customFields, onChange) {
  function set(name, value) {
    filters[name] = value;
    markView();
    onChange();
  }
  const bound = (name, label) => ({
    "aria-label": label,
    value: filters[name] ?? "",
    onchange: (event) => set(name, event.target.value),
  });
  const tabs = Object.entries(VIEWS).map(([view, [title]]) =>
    h("button", { value: view, onclick: () => set("view", view) }, title),
  );
  const markView = () => tabs.forEach((tab) => (tab.ariaPressed = String(tab.value === viewOf(filters))));
  markView();
  return [
    h("div.tabs", { role: "group", "aria-label": "Views" }, tabs),
    h(
      "div.filters",
      searchBox("Search seller or number", filters.q, (text) => set("q", text)),
      select(collectionChoices, bound("collection_id", "Collection")),
      select(ORDERS, bound("order", "Order")),
      h(
        "div.range",
        h("input", { type: "date", ...bound("date_from", "Invoice date from") }),
        h("span.muted", "to"),
        h("input", { type: "date", ...bound("date_to", "Invoice date to") }),
      ),
      (customFields.length > 0 || customFilter(filters)) && byCustomField(filters, customFields, set),
    ),
  ];
}

function byCustomField(filters, customFields, set) {
  filters.field ||= customFields[0].name;
  const names = [...new Set([...customFields.map((one) => one.name), filters.field])];
  // Half a date or a range would be refused, so the value counts once it is entered.
  const input = h("input", {
    "aria-label": "Its value",
    value: filters.value ?? "",
    maxlength: 200,
    onchange: () => set("value", input.value.trim()),
  });
  const showExample = () => {
    input.placeholder = EXAMPLES[customFields.find((one) => one.name === filters.field)?.kind] ?? "Value";
  };
  function choose(event) {
    input.value = filters.value = "";
    set("field", event.target.value);
    showExample();
  }
  showExample();
  const choices = names.map((name) => [name, words(name)]);
  return h("div.range", select(choices, { "aria-label": "Custom field", value: filters.field, onchange: choose }), input);
}
