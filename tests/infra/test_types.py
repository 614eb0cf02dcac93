import re
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_mypy_follows_every_cdk_module_that_the_app_imports():
    overrides = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["mypy"]["overrides"]
    [followed] = [one["module"] for one in overrides if one.get("follow_imports") == "normal"]
    source = "".join(path.read_text() for path in (ROOT / "infra").glob("*.py"))
    imported = {f"aws_cdk.{name}" for name in re.findall(r"aws_cdk(?:\.| import )([a-z]\w+)", source)}
    assert imported and imported - set(followed) == set()
