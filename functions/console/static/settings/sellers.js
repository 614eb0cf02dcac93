// What has been learned from reviewers' corrections, seller by seller.

import { getAll, remove } from "../app/api.js";
import { labelOf, loadCatalogue } from "../review/schema.js";
import { askToRemove } from "../ui/dialogs.js";
import { moment } from "../ui/format.js";
import { twoLines } from "../ui/tables.js";
import { listing } from "./listing.js";

const PATH = "/api/v1/lessons";
const EFFECT = "Documents that have been read stay as they are.";

export const sellers = () =>
  listing({
    title: "Learned sellers",
    about: "When you correct a field and approve, Counterfoil looks in the same place on that seller's next document.",
    rows: async () => (await Promise.all([getAll(PATH), loadCatalogue()]))[0],
    nameOf: (seller) => seller.name,
    columns: [
      ["Seller", (seller) => twoLines(seller.name, seller.tax_id)],
      ["Fields", (seller) => Object.keys(seller.lessons).map(labelOf).join(", ")],
      ["Last learned", (seller) => moment(seller.updated_at), "date"],
    ],
    add: ["Forget all", () => askToRemove("Forget every seller?", EFFECT, "Forget all", forgetAll), "plain"],
    actions: (seller) => [
      ["Forget", () => askToRemove(`Forget ${seller.name}?`, EFFECT, "Forget", () => remove(`${PATH}/${seller.id}`))],
    ],
    none: ["Nothing learned yet", "Sellers appear here once a corrected document is approved."],
  });

async function forgetAll() {
  let remaining;
  do ({ remaining } = (await remove(PATH)).data);
  while (remaining);
}
