"""Keeps released import paths working after their modules have moved. The project itself uses the new ones."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

_PREFIX = "counterfoil."

MOVED = {
    "domain.actor": "domain.access.actor",
    "domain.audit": "domain.audit.events",
    "domain.barcodes": "domain.invoice.barcodes",
    "domain.canonical": "domain.audit.canonical",
    "domain.checks": "domain.invoice.checks",
    "domain.collection": "domain.documents.collection",
    "domain.comparison": "domain.invoice.comparison",
    "domain.corrections": "domain.invoice.corrections",
    "domain.credentials": "domain.access.credentials",
    "domain.deletion": "domain.documents.deletion",
    "domain.document": "domain.documents.document",
    "domain.en16931": "standards.en16931",
    "domain.extraction": "domain.invoice.extraction",
    "domain.file": "domain.documents.file",
    "domain.gst": "standards.gst",
    "domain.history": "domain.suppliers.history",
    "domain.identifiers": "standards.identifiers",
    "domain.invoice": "domain.invoice.model",
    "domain.jobs": "domain.bookkeeping.jobs",
    "domain.labels": "domain.invoice.catalogue",
    "domain.lessons": "domain.suppliers.lessons",
    "domain.markup": "domain.approval.markup",
    "domain.page": "domain.documents.page",
    "domain.paths": "domain.invoice.paths",
    "domain.plans": "domain.access.plans",
    "domain.search": "domain.documents.search",
    "domain.spelled": "domain.invoice.spelled",
    "domain.tenant": "domain.access.tenant",
    "domain.transfer": "domain.transfers.transfer",
    "domain.transfer_facts": "domain.transfers.facts",
    "domain.transfer_retries": "domain.transfers.retries",
    "domain.typed": "domain.invoice.typed",
    "domain.user": "domain.access.user",
    "domain.version": "domain.approval.version",
    "extraction.sums.climbs": "extraction.sums.calculations",
    "extraction.text.document": "extraction.text.document_text",
    "reading.desk": "reading.page_reader",
    "reading.sheet": "reading.raw_page",
    "services.access": "services.access.callers",
    "services.bulk_exports": "services.bookkeeping.bulk_exports",
    "services.collections": "services.documents.collections",
    "services.documents": "services.documents.finding",
    "services.drafts": "services.approval.drafts",
    "services.drops": "services.documents.drops",
    "services.exports": "services.bookkeeping.exports",
    "services.files": "services.documents.files",
    "services.keys": "services.access.keys",
    "services.lessons": "services.suppliers.lessons",
    "services.llm": "services.bookkeeping.llm",
    "services.logins": "services.access.logins",
    "services.parsing": "services.documents.parsing",
    "services.passwords": "services.access.passwords",
    "services.plans": "services.access.plans",
    "services.presigned": "services.documents.presigned",
    "services.proofreading": "services.approval.proofreading",
    "services.removal": "services.documents.removal",
    "services.review": "services.approval.review",
    "services.rights": "services.access.rights",
    "services.splitting": "services.documents.splitting",
    "services.submission": "services.documents.submission",
    "services.tenants": "services.access.tenants",
    "services.tokens": "services.access.tokens",
    "services.users": "services.access.users",
    "services.versions": "services.approval.versions",
    "store.audit_chain": "store.audit.chain",
    "store.audit_intake": "store.audit.intake",
    "store.checkpoints": "store.audit.checkpoints",
    "store.collections": "store.documents.collections",
    "store.directory": "store.access.directory",
    "store.document_lists": "store.documents.lists",
    "store.documents": "store.documents.records",
    "store.exports": "store.bookkeeping.exports",
    "store.files": "store.documents.files",
    "store.history": "store.suppliers.history",
    "store.lessons": "store.suppliers.lessons",
    "store.pages": "store.documents.pages",
    "store.pulls": "store.bookkeeping.pulls",
    "store.requests": "store.access.requests",
    "store.transfer_pace": "store.transfers.pace",
    "store.transfer_settings": "store.transfers.settings",
    "store.transfers": "store.transfers.records",
    "store.usage": "store.access.usage",
    "store.users": "store.access.users",
    "validation.ladder": "validation.expected_sums",
}

RENAMED = {
    "domain.document": {"Summary": "InvoiceSummary"},
    "domain.lessons": {"Suspects": "SellerIds"},
    "domain.plans": {"Standing": "PlanStatus"},
    "domain.transfer": {"Earlier": "EarlierValidation"},
    "domain.transfer_retries": {"Attempt": "RetryAttempt"},
    "extraction.sums.climbs": {
        "Climb": "Calculation",
        "Climber": "CalculationFinder",
        "Witnesses": "CrossChecks",
    },
    "extraction.text.document": {"Document": "DocumentText"},
    "reading.desk": {"Desk": "PageReader"},
    "reading.sheet": {"Sheet": "RawPage", "Token": "RawWord"},
    "services.exports": {"Summary": "WrittenSummary"},
    "services.llm": {"Written": "Bullets"},
    "services.proofreading": {"Sheet": "ReviewPage", "sheets": "review_pages"},
    "store.collections": {"Namesakes": "SameNameCollections"},
    "store.requests": {"Reply": "StoredReply"},
    "store.transfers": {"Holders": "CepHolders"},
    "validation.ladder": {"Ladder": "ExpectedSums", "Route": "TaxBase"},
}
"""What a moved module had under another name."""


def _now_at(old: str) -> ModuleType:
    path = old.removeprefix(_PREFIX)
    module = import_module(_PREFIX + MOVED[path])
    vars(module).update({was: getattr(module, now) for was, now in RENAMED.get(path, {}).items()})
    return module


class _OldPaths:
    """An import hook. It comes last, so it is asked only for what is not on disk."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        is_moved = name.startswith(_PREFIX) and name.removeprefix(_PREFIX) in MOVED
        return ModuleSpec(name, self) if is_moved else None  # type: ignore[arg-type]

    def create_module(self, _: ModuleSpec) -> None:
        return None

    def exec_module(self, placeholder: ModuleType) -> None:
        sys.modules[placeholder.__name__] = _now_at(placeholder.__name__)


def install() -> None:
    sys.meta_path.append(_OldPaths())


def forward(package: str) -> None:
    """For a package that has taken a module's place: it answers for that module's names."""

    def look_up(name: str) -> object:
        # `from package import submodule` asks here first.
        if name.startswith("__") or find_spec(f"{package}.{name}"):
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return getattr(_now_at(package), name)

    vars(sys.modules[package])["__getattr__"] = look_up
