import gc
import os
import shutil
from datetime import timedelta

import pytest

from counterfoil.domain import clock
from counterfoil.local.environment import leave_real_aws

leave_real_aws(None)
for name in [name for name in os.environ if name.startswith("COUNTERFOIL_")]:
    del os.environ[name]

pytest.register_assert_rewrite("tests.harness")

# With moto, CDK and the service loaded, each search for garbage has millions of objects to walk.
gc.set_threshold(50_000)

SLOW_FOLDERS = {"console", "faults", "infra", "local", "routes", "training"}
SLOW_FILES = {"test_einvoices.py", "test_junk.py", "test_live.py", "test_slips.py", "test_data_folder.py"}
SLOW_FIXTURES = {"live", "new_service", "reader", "tesseract"}
"""Each starts a stack, an emulator or an OCR engine."""
MAIN_JOB = ("functions", "test_main_job.py")
"""It stays among the quick tests, so that they reach every layer."""


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="Leave out the slow tests.")


def pytest_ignore_collect(collection_path, config):
    """Their imports alone take seconds."""
    return (config.getoption("quick") and collection_path.name in SLOW_FOLDERS | SLOW_FILES) or None


def pytest_collection_modifyitems(config, items):
    def is_quick(item):
        return SLOW_FIXTURES.isdisjoint(item.fixturenames) or item.path.parts[-2:] == MAIN_JOB

    if config.getoption("quick"):
        items[:] = filter(is_quick, items)


def require_program(program):
    """Skips on a laptop without the program. CI installs it, so there its absence is a failure."""
    if shutil.which(program) is None:
        if os.environ.get("CI"):
            pytest.fail(f"{program} is not installed")
        pytest.skip(f"{program} is not installed")


@pytest.fixture
def tesseract():
    require_program("tesseract")


@pytest.fixture(scope="session")
def chromium():
    """The path of the system's browser. Playwright's own cannot be installed everywhere."""
    require_program("chromium")
    return shutil.which("chromium")


@pytest.fixture
def new_service(monkeypatch):
    """The handlers on moto, before first-boot set-up."""
    from tests.harness.service import on_moto

    with on_moto(monkeypatch) as service:
        yield service


@pytest.fixture
def service(new_service):
    """The handlers on moto, set up. `service.admin` is the operator, logged in."""
    new_service.set_up()
    return new_service


@pytest.fixture
def admin(service):
    return service.admin


@pytest.fixture(scope="module")
def live(tmp_path_factory):
    """`counterfoil serve` on ministack, set up, for races and end-to-end tests. One serves a whole module."""
    from tests.harness.live import LiveStack

    with LiveStack(tmp_path_factory.mktemp("stack")) as stack:
        stack.set_up()
        yield stack


@pytest.fixture
def later(monkeypatch):
    """`later(days=3)` moves the service's clock on."""

    def move(**span):
        earlier = clock.now
        monkeypatch.setattr(clock, "now", lambda: earlier() + timedelta(**span))

    return move
