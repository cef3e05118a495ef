"""Finite element results for one load case, streamed, to the peak von Mises stress from 0.5R outward."""

import re
from typing import IO

from calcs.readers.limits import STRESS_LIMITS
from calcs.readers.stream import check_stream_size
from calcs.readers.stresses.frd import read_frd
from calcs.readers.stresses.listing import listing_format, read_listing
from calcs.readers.stresses.nodal_table import read_nodal_table
from calcs.readers.stresses.peak import StressExport, StressOptions

__all__ = ["StressExport", "StressOptions", "read_stresses"]


def read_stresses(
    stream: IO[bytes], filename: str, diameter_m: float, options: StressOptions | None = None
) -> StressExport:
    """`stream` must be seekable. The content decides between a .frd file, a listing and a nodal table."""
    check_stream_size(stream, filename, STRESS_LIMITS)
    start = stream.tell()
    head = stream.read(50_000).replace(b"\0", b"").lstrip(b"\xff\xfe\xef\xbb\xbf")
    stream.seek(start)
    radius_mm, options = 500 * diameter_m, options or StressOptions()
    if re.match(rb"\s*1C", head):
        return read_frd(stream, filename, radius_mm, options)
    if format_name := listing_format(head.decode("latin-1").replace("\r", "\n")):
        return read_listing(stream, filename, radius_mm, options, format_name)
    return read_nodal_table(stream, filename, radius_mm, options)
