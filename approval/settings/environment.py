"""Reading settings from the environment, and the data folder."""

import os
import secrets
import tempfile
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured
from platformdirs import user_data_path

SHORTEST_KEY = 32
FEWEST_DIFFERENT = 8


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def number(name: str, default: float, least: float = 0) -> float:
    given = text(name, str(default))
    try:
        value = float(given)
    except ValueError:
        value = -1
    if not least <= value < float("inf"):
        raise ImproperlyConfigured(f"{name} must be a number, {least:g} or more; it is {given!r}.")
    return value


def flag(name: str, default: bool = False) -> bool:
    given = text(name, "yes" if default else "no").lower()
    if given not in ("1", "true", "yes", "on", "0", "false", "no", "off"):
        raise ImproperlyConfigured(f"{name} must be yes or no; it is {given!r}.")
    return given in ("1", "true", "yes", "on")


def networks(name: str) -> list[IPv4Network | IPv6Network]:
    try:
        return [ip_network(given) for given in text(name).replace(",", " ").split()]
    except ValueError as error:
        raise ImproperlyConfigured(f"{name} must list networks such as 10.1.0.0/16: {error}.") from None


def data_folder() -> Path:
    folder = Path(text("ICEPROP_DATA_DIR") or user_data_path("iceprop")).expanduser().absolute()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(
            f"The data folder {folder} cannot be made: {error.strerror}. Name another in ICEPROP_DATA_DIR."
        ) from error
    return folder


def kept_secret(path: Path) -> str:
    """The secret in `path`, made on first use. Processes that start together all get the same one."""
    if not path.exists():
        try:
            with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
                draft.write(secrets.token_urlsafe(50))
                draft.flush()
                os.fsync(draft.fileno())
                os.link(draft.name, path)
        except FileExistsError:
            pass
        except OSError as error:
            raise ImproperlyConfigured(f"{path} cannot be written: {error.strerror}.") from error
    return path.read_text().strip()


def secret_key(kept: Path) -> str:
    """Whoever guesses the key can forge a link that resets any password."""
    given = text("ICEPROP_SECRET_KEY")
    key = given or kept_secret(kept)
    if len(key) < SHORTEST_KEY or len(set(key)) < FEWEST_DIFFERENT:
        remedy = "Make one with: openssl rand -hex 32" if given else f"Remove {kept}, and a new one is made."
        raise ImproperlyConfigured(
            f"ICEPROP_SECRET_KEY must have at least {SHORTEST_KEY} random characters. {remedy}"
        )
    return key
