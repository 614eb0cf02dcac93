"""`deploy.toml` and the operator's settings."""

import re

import pytest
from cryptography.hazmat.primitives.asymmetric import ed25519, rsa
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat

from counterfoil.outbound.banxico import PUBLIC_URL
from counterfoil.settings import environment_for
from infra import operator_settings, options
from infra.errors import OperatorError
from infra.packaging import ROOT


def pem(key):
    return key.public_key().public_bytes(Encoding.PEM, PublicFormat.SubjectPublicKeyInfo).decode()


@pytest.fixture
def read(tmp_path):
    def read(text=None, encoding="utf-8", **settings):
        if text is not None:
            (tmp_path / "deploy.toml").write_bytes(text.encode(encoding))
        return options.read(tmp_path / "deploy.toml", environment_for(**settings))

    return read


def test_with_no_file_the_only_setting_is_banxicos_address_and_it_can_be_turned_off(read):
    assert read().settings == {"banxico_url": PUBLIC_URL}
    assert read(banxico_url="").settings == read('settings.banxico_url = ""').settings == {}


def test_the_environment_wins_over_the_file_and_all_settings_fit_together(read):
    settings = {
        "rate_limits": "review_upload=60,v1=off",
        "license_public_key": pem(rsa.generate_private_key(65537, 4096)).strip(),
        "banxico_url": PUBLIC_URL,
        "ollama_url": "http://10.0.3.7:11434",
        "ollama_model": "qwen3",
        "tesseract_languages": "eng+deu",
    }
    assert read('settings.rate_limits = "off"', **settings, table="other").settings == settings


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_from_windows_reads_the_same(read, encoding):
    assert read('# Café\r\nstack = "Books"\r\n', encoding) == read('stack = "Books"')


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("stack = Books", "cannot be read"),
        ("ocr_concurency = 5", "ocr_concurency"),
        ("ocr_concurrency = 1", "greater than or equal to 2"),
        ("log_days = 31", "log_days"),
        ('lock_mode = "strict"', "'governance' or 'compliance'"),
        ("restored_to = 2026-03-01T09:30:00", "timezone"),
        ('drops = [{principal = "*", tenant = "north"}]', "drops.0.principal"),
        ('drops = [{principal = "444455556666", tenant = "*"}]', "drops.0.tenant"),
        ('drops = [{principal = "444455556666", tenant = ""}]', "drops.0.tenant"),
        ('domain.name = "invoices.example.com"', "domain.certificate_arn"),
        ('settings.allow_loopback_urls = "1"', "allow_loopback_urls cannot be deployed"),
        ('settings.table = "other"', "table cannot be deployed"),
    ],
)
def test_a_bad_option_is_named(read, text, cause):
    with pytest.raises(OperatorError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("rate_limits", "fast", "^COUNTERFOIL_RATE_LIMITS: cannot read 'fast'"),
        ("license_public_key", "license.pem", "RSA public key"),
        (
            "license_public_key",
            pem(ed25519.Ed25519PrivateKey.from_private_bytes(bytes(32))),
            "RSA public key",
        ),
        ("banxico_url", "example.com/cep", "must be a URL"),
        ("ollama_url", "http://localhost:11434", "the function itself"),
        ("ollama_url", "http://[::1]:11434", "the function itself"),
        ("tesseract_languages", "eng+tha", "no language 'tha'"),
        ("ollama_model", "é" * 1100, "too long for Lambda's 4 KB"),
    ],
    ids=lambda value: value[:20],
)
def test_a_setting_that_would_fail_in_lambda_stops_the_deployment(read, name, value, cause):
    with pytest.raises(OperatorError, match=cause):
        read(**{name: value})


def test_the_manual_has_every_option_and_its_examples_are_valid(read):
    manual = (ROOT / "docs" / "deploy.md").read_text()
    assert [
        name for name in (*options.Options.model_fields, *operator_settings.NAMES) if name not in manual
    ] == []
    examples = re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)
    assert read("\n".join(examples)).domain
