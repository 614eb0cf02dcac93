// The settings: those sections that the user's role allows.

import { session } from "../app/api.js";
import { fill, h } from "../ui/dom.js";
import { account } from "./account.js";
import { collections } from "./collections.js";
import { fields } from "./fields.js";
import { keys } from "./keys.js";
import { plan } from "./plan.js";
import { review } from "./review.js";
import { sellers } from "./sellers.js";
import { tenants } from "./tenants.js";
import { users } from "./users.js";
import { webhooks } from "./webhooks.js";

export function show(main, { id }) {
  const { role, permissions, is_operator: isOperator } = session.me;
  const isAdmin = role === "admin";
  const sections = [
    permissions.manage_users && ["users", "Users", users],
    ["collections", "Collections", collections],
    permissions.manage_keys && ["keys", "API keys", keys],
    isAdmin && ["webhooks", "Webhooks", webhooks],
    isAdmin && ["fields", "Custom fields", fields],
    isAdmin && ["review", "Review", review],
    isAdmin && ["sellers", "Learned sellers", sellers],
    isAdmin && ["plan", "Plan and usage", plan],
    isOperator && ["tenants", "Tenants", tenants],
    ["account", "Your account", account],
  ].filter(Boolean);
  const [current, , render] = sections.find(([name]) => name === id) ?? sections[0];
  const links = sections.map(([name, title]) =>
    h("a", { href: `#/settings/${name}`, "aria-current": name === current ? "page" : null }, title),
  );
  fill(
    main,
    h("div.page", h("div.with-side", h("nav", { "aria-label": "Settings" }, links), h("div.stack", render()))),
  );
  main.querySelector("[aria-current]").scrollIntoView({ block: "nearest", inline: "center" });
}
