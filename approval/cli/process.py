"""Settings of the whole process, which must be made before NumPy and pydantic are imported."""

import atexit
import codecs
import gc
import os
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")

_SPELLED = {"−": "-", "–": "-", "—": "-", "·": "*", "×": "x", "°": "deg", "≤": "<=", "≥": ">=", "√": "sqrt"}


def spell_what_cannot_be_encoded() -> None:
    """Output in a Windows code page or an ASCII locale gets "sigma" for σ, where Python would crash."""
    codecs.register_error("spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="spell")


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spelling, error.object[error.start : error.end])), error.end


def _spelling(letter: str) -> str:
    plain = unicodedata.normalize("NFKD", letter)[0]
    words = unicodedata.name(plain, "?").replace("LAMDA", "LAMBDA").split()
    if words[0] == "GREEK":
        return words[-1].capitalize() if plain.isupper() else words[-1].lower()
    return _SPELLED.get(letter, plain if plain.isascii() else "?")


@contextmanager
def starting() -> Iterator[None]:
    """Encloses a command's imports. Workers inherit the environment."""
    # Parallel work comes from processes. BLAS threads on top of them would fight for the same cores.
    for name in BLAS_THREADS:
        os.environ.setdefault(name, "1")
    # Looking for plugins reads every installed package's metadata.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # What is imported lives until the exit, so searching it for garbage, now or then, is time lost.
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
        atexit.register(gc.freeze)


@contextmanager
def keeping_garbage() -> Iterator[None]:
    """Encloses a command's last work, if `starting` has made the process the command's own."""
    with starting() if gc.get_freeze_count() else nullcontext():
        yield
