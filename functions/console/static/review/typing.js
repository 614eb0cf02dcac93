// Between a field's value and the text that a person reads and types.

import { isFigure } from "./schema.js";

const AMOUNT = new Intl.NumberFormat("en", { useGrouping: false, minimumFractionDigits: 2, maximumFractionDigits: 6 });

export function textOf(kind, value) {
  return kind === "amount" && typeof value === "number" ? AMOUNT.format(value) : String(value);
}

/** Null clears the field. Text that could mean two things is refused, never guessed at. */
export function valueOf(kind, text) {
  const trimmed = text.trim();
  if (!trimmed) return null;
  if (kind === "flag") return trimmed === "true";
  if (kind === "date") return dateOf(trimmed);
  return isFigure(kind) ? numberOf(trimmed) : trimmed;
}

/** Gives a plain decimal as text, so that no digit is lost to a float. */
export function numberOf(text) {
  const bare = text
    .replace(/[\p{Sc}%]/gu, "")
    .replaceAll("−", "-")
    .trim();
  const negative = /^-(.*)$|^(.*)-$|^\((.*)\)$/.exec(bare);
  const digits = (negative ? (negative[1] ?? negative[2] ?? negative[3]) : bare.replace(/^\+/, "")).trim();
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(digits)) {
    throw new Error(`Thousands or decimals? Type ${digits.replace(/[.,]/, "")} or ${digits}0.`);
  }
  const plain = /^(?<whole>\d*)(?:[.,](?<fraction>\d*))?$/.exec(digits);
  const grouped =
    /^(?<whole>[1-9]\d{0,2}(?=(?<gap>[.,'’\s]))(?:\k<gap>\d{2,3})*\k<gap>\d{3})(?:(?!\k<gap>)[.,](?<fraction>\d*))?$/.exec(
      digits,
    );
  const { whole, fraction } = (plain ?? grouped)?.groups ?? {};
  if (!whole && !fraction) throw new Error("Type a number, such as 1234.50 or 1.234,50.");
  return `${negative ? "-" : ""}${whole.replace(/\D/g, "") || "0"}${fraction ? `.${fraction}` : ""}`;
}

function dateOf(text) {
  const iso = (year, month, day) => `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
  const yearFirst = /^(\d{4})[-./](\d\d?)[-./](\d\d?)$/.exec(text);
  if (yearFirst) return iso(...yearFirst.slice(1));
  const [, first, mark, second, year] = /^(\d\d?)([-./])(\d\d?)\2(\d{4})$/.exec(text) ?? [];
  if (!year) throw new Error("Type a date as year-month-day, such as 2026-03-17.");
  // Nobody writes the month first with dots.
  if (mark === "." || Number(first) > 12 || Number(first) === Number(second)) return iso(year, second, first);
  if (Number(second) > 12) return iso(year, first, second);
  throw new Error(`Day or month first? Type ${iso(year, second, first)} or ${iso(year, first, second)}.`);
}
