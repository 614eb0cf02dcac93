from counterfoil.web.function import HttpFunction

from . import api_logins, backfills, browser_logins, dashboard_users, keys, plans, setup, tenants, users

handler = HttpFunction(
    "auth",
    setup.routes,
    api_logins.routes,
    browser_logins.routes,
    users.routes,
    dashboard_users.routes,
    tenants.routes,
    backfills.routes,
    keys.routes,
    plans.routes,
)
