// The fields, as the service's catalogue gives them: their order, names and kinds.

import { get } from "../app/api.js";
import { capital, words } from "../ui/format.js";

export const CUSTOM = "custom_fields";

/** Each is `{key, title, row, usual, fields}`. */
export let sections = [];

/** Call it before showing any field. An admin may have defined one since the last call. */
export async function loadCatalogue() {
  sections = (await get("/api/v1/fields")).data;
}

/** An untyped custom field's name may hold dots and brackets. */
const steps = (path) =>
  path.startsWith(`${CUSTOM}.`) ? [CUSTOM, path.slice(CUSTOM.length + 1)] : path.split(/[.[\]]+/).filter(Boolean);

export const valueAt = (tree, path) =>
  steps(path).reduce((node, step) => (node && Object.hasOwn(node, step) ? node[step] : undefined), tree);

/** A document's value. Custom fields stand beside its `structured_data`. */
export const savedValue = (document, path) =>
  valueAt({ ...document.structured_data, [CUSTOM]: document.custom_fields }, path);

/** What the catalogue does not know is plain text. */
export function fieldAt(path) {
  const parts = steps(path);
  const name = parts.at(-1) ?? "";
  const section = sections.find((one) => one.key === (parts.length > 1 ? parts[0] : ""));
  return section?.fields.find((one) => one.name === name) ?? { name, title: words(name), kind: "text", size: "short" };
}

/** A name that stands alone: `Seller name`, `Line 2 qty`, `Total`. */
export function labelOf(path) {
  const [key, second, third] = steps(path);
  if (key === "tokens") return "A word on the page";
  const section = sections.find((one) => one.key === key);
  if (!second) return section?.title ?? fieldAt(key ?? "document").title;
  const { title } = fieldAt(path);
  const lowered = title.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());
  if (section?.row) return `${capital(section.row)} ${Number(second) + 1}${third ? ` ${lowered}` : ""}`;
  const needsItsSection = ["seller", "buyer"].includes(key) || (key !== CUSTOM && second.startsWith(`${key}_`));
  return needsItsSection ? `${section.title} ${lowered}` : title;
}

export const isFigure = (kind) => ["amount", "number", "rate"].includes(kind);
