"""The store asks for a `TenantScope`, so whoever can make one can reach any tenant."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_only_the_access_check_makes_a_tenant_scope():
    sources = [path for folder in ("layers", "functions") for path in (ROOT / folder).rglob("*.py")]
    makers = [
        path.relative_to(ROOT).as_posix()
        for path in sources
        if re.search(r"\bTenantScope\(", path.read_text())
    ]
    assert makers == ["layers/core/counterfoil/services/access/callers.py"]
