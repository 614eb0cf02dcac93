// How much doubt passes without a person.

import { get, put } from "../app/api.js";
import { button, heading } from "../ui/controls.js";
import { ask } from "../ui/dialogs.js";
import { h } from "../ui/dom.js";
import { loaded } from "../ui/states.js";

const PATH = "/api/v1/review-policy";
const RATES = [0, 0.02, 0.03, 0.05, 0.1, 0.2];
const percent = (rate) => `${Number((100 * rate).toFixed(2))}%`;

function rule(rate) {
  if (rate === null) return "Number, date, seller and total must each be certain";
  if (rate === 0) return "Nothing that was read from a page passes";
  return `The chance of a wrong number, date, seller or total must be ${percent(rate)} or less`;
}

export const review = () => [
  heading("Review"),
  loaded(async (reload) => {
    const { accepted_error_rate: rate } = (await get(PATH)).data;
    return h(
      "section.card.padded.stack",
      h("h2", "What passes without a person"),
      h("p", `${rule(rate)}.`),
      h("p.muted", "A document that breaks a rule, such as a sum that does not add up, is always held."),
      h("div.actions", button("Change what passes", () => choose(rate).then(reload))),
    );
  }),
];

function choose(rate) {
  const rates = [...new Set([...RATES, rate ?? 0])].sort((one, other) => one - other);
  const choices = [["", "Only what is certain"], ...rates.map((one) => [String(one), `Up to ${percent(one)}`])];
  return ask("What passes without a person", {
    text: "A higher chance passes more documents, and more wrong ones. It applies as each is next read or edited.",
    fields: [{ name: "rate", label: "Chance of error", choices, value: String(rate ?? "") }],
    action: "Save",
    submit: (values) => put(PATH, { accepted_error_rate: values.rate === "" ? null : Number(values.rate) }),
  });
}
