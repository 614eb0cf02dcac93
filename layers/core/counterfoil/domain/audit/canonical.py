"""The one way in which JSON is written for hashing and signing. `docs/audit-format.md` specifies it."""

import json
from collections.abc import Callable

canonical: Callable[[object], str] = json.JSONEncoder(
    sort_keys=True, separators=(",", ":"), allow_nan=False
).encode
