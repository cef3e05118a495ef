"""Work for a child process, in a module that imports without Django."""

from calcs.errors import InputError


def count(total, progress):
    for done in range(total):
        progress(done, total)
    return b"x" * 1_000_000


def refuse():
    raise InputError.at("file", "is damaged")
