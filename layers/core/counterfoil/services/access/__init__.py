"""Who may do what: callers, logins, keys, users, tenants, plans and rights."""

from counterfoil import moved

moved.forward(__name__)
