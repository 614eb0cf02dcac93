"""Password hashing: Argon2id, at the cost that OWASP gives for one thread."""

import secrets
import unicodedata
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerifyMismatchError

_HASHER = PasswordHasher(time_cost=2, memory_cost=19 * 1024, parallelism=1)


def hash_of(password: str) -> str:
    return _HASHER.hash(_normal(password))


def matches(password_hash: str | None, password: str) -> bool:
    """With no hash to check, it does the same work and says no."""
    try:
        return _HASHER.verify(password_hash or _decoy(), _normal(password))
    except VerifyMismatchError:
        return False


def _normal(password: str) -> str:
    # Keyboards differ on whether an accented letter is one character or two.
    return unicodedata.normalize("NFKC", password)


@cache
def _decoy() -> str:
    return hash_of(secrets.token_hex(32))
