"""Time and memory of each reader at the usual size and at ten times that, and how soon a limit refuses."""

import io
import json
import math
import re
import sys
import time
import timeit
import tracemalloc
from collections.abc import Callable
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from approval.paths import EXAMPLES
from benchmarks.timing import report
from calcs import InputError, read_design
from calcs.readers.blades import Wanted, read_blade
from calcs.readers.export import FORMATS
from calcs.readers.form import read_form, write_form
from calcs.readers.limits import MB
from calcs.readers.stresses import StressOptions, read_stresses
from tests.costly_files import QUICK, SLOW, content

SECTIONS, STATIONS, NODES = 20, 25, 50_000
GROWTH_TARGET = 12  # for ten times the size
STREAMED_MEMORY_TARGET = 1.5
COSTLY = QUICK | SLOW
REFUSAL_TARGET = 75  # over the time to read the usual workbook
DIAMETER_M = 3.0


def design(scale: int) -> dict[str, Any]:
    """The ducted example, with more sections and with offsets for each."""
    data = read_design((EXAMPLES / "ducted-cp-ia-super.json").read_bytes()).to_dict()
    own, x = data["blade"]["sections"], np.linspace(0, 1, STATIONS)
    radii = [section["relative_radius"] for section in own]
    shape = np.interp(x, data["blade"]["profile"]["x"], data["blade"]["profile"]["thickness"])
    data["blade"]["sections"] = []
    for radius in np.linspace(radii[0], 1, SECTIONS * scale):
        row: dict[str, Any] = {
            key: round(float(np.interp(radius, radii, [each[key] for each in own])), 4) for key in own[0]
        }
        half = (shape * row["thickness_mm"] / 2).round(2)
        row["offsets"] = {"x": x.round(4).tolist(), "back_mm": half.tolist(), "face_mm": (-half).tolist()}
        data["blade"]["sections"].append(row)
    return data


def lines(rows: Any, layout: str) -> str:
    text = io.StringIO()
    np.savetxt(text, rows, layout)
    return text.getvalue()


def blade_table(scale: int) -> bytes:
    rows = [list(section.values())[:4] for section in design(scale)["blade"]["sections"]]
    return ("r/R;Chord (mm);Thickness (mm);Pitch (mm)\n" + lines(rows, "%.4f;%.1f;%.1f;%.1f")).encode()


def ist_file(scale: int) -> bytes:
    sections, diameter = design(scale)["blade"]["sections"], 1000 * DIAMETER_M
    text = f"PROPGEOM\nBlade\nModel\n0.3 0.11 4 0.604\n{len(sections)} {STATIONS}\n"
    for section in sections:
        radius, chord, thickness, pitch = list(section.values())[:4]
        text += lines([[radius, chord / diameter, pitch / diameter, 0, 0, thickness / chord, 0]], "%.5f")
    for section in sections:
        over = (1, section["chord_mm"], section["chord_mm"])
        text += lines(np.transpose(list(section["offsets"].values())) / over, "%.5f")
    return text.encode()


def nodes(scale: int) -> np.ndarray:
    """Number, x, y, z and stress."""
    ratio = np.linspace(0.3, 1, NODES * scale)
    radius, turn = 500 * DIAMETER_M * ratio, 0.4 * ratio
    numbers = np.arange(1, len(ratio) + 1)
    return np.c_[numbers, 0 * ratio, radius * np.sin(turn), radius * np.cos(turn), 400 * (1 - ratio)]


def ansys_table(scale: int) -> bytes:
    names = ["Node Number", *(f"{axis} Location (mm)" for axis in "XYZ"), "Equivalent Stress (MPa)"]
    return ("\t".join(names) + "\n" + lines(nodes(scale), "%d\t%.6e\t%.6e\t%.6e\t%.5g")).encode()


def ansys_listing(scale: int) -> bytes:
    top = "\n  ***** POST1 NODAL STRESS LISTING *****\n\n    NODE    S1    S2    S3    SINT    SEQV\n"
    table = nodes(scale)[:, [0, 4, 1, 1, 4, 4]]
    pages = np.split(table, len(table) // 40)
    return "".join(top + lines(rows, "%8d" + "%12.5E" * 5) for rows in pages).encode()


def frd_file(scale: int) -> bytes:
    table = nodes(scale)
    return (
        f"    1C\n    2C{len(table):30d}{1:38d}\n"
        + lines(table[:, :4], " -1%10d" + "%12.5E" * 3)
        + f" -3\n  100CL  101 1.000000000{len(table):12d}{0:22d}    1\n -4  STRESS      6    1\n"
        + lines(table[:, [0, 4, 1, 1, 1, 1, 1]], " -1%10d" + "%12.5E" * 6)
        + " -3\n 9999\n"
    ).encode()


def as_blade(data: bytes) -> object:
    return read_blade(data, "blade.txt", Wanted(DIAMETER_M, 4))


def as_stresses(data: bytes) -> object:
    return read_stresses(io.BytesIO(data), "case.txt", DIAMETER_M)


def as_listing(data: bytes) -> object:
    return read_stresses(io.BytesIO(data), "case.lis", DIAMETER_M, StressOptions("MPa"))


def as_form(data: bytes) -> object:
    return read_form(json.loads(data))[0].design()


def design_file(suffix: str, scale: int) -> bytes:
    return FORMATS[suffix].write(design(scale))


READERS: dict[str, tuple[Callable[[int], bytes], Callable[[bytes], object]]] = {
    **{
        chosen.title: (partial(design_file, suffix), partial(read_design, filename=f"design.{suffix}"))
        for suffix, chosen in FORMATS.items()
    },
    "Form": (lambda scale: json.dumps(write_form(design(scale))).encode(), as_form),
    "Blade table": (blade_table, as_blade),
    "IST": (ist_file, as_blade),
    "Ansys table": (ansys_table, as_stresses),
    "Ansys listing": (ansys_listing, as_listing),
    "CalculiX .frd": (frd_file, as_stresses),
}


def cpu_seconds(work: Callable[[], object], calls: int = 1) -> float:
    """The least of three, in processor time, which other programs disturb less than the clock."""
    return min(timeit.repeat(work, timer=time.process_time, repeat=3, number=calls)) / calls


def peak_megabytes(work: Callable[[], object]) -> float:
    """What the reader allocates, apart from the file's own bytes."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / MB


def _refusal_cost(case: str, path: Path) -> tuple[float, float]:
    """Processor time, and the most memory of the whole process with the file in it."""
    read, _, words = COSTLY[case]
    data, start = path.read_bytes(), time.process_time()
    try:
        read(data)
    except InputError as error:
        assert words in str(error), error
    else:
        raise AssertionError(f"{case} was accepted")
    # The peak in getrusage would include that of the process which started this one.
    peak = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return time.process_time() - start, int(peak[1]) / 1024 if peak else math.nan


def costly_files(workbook_seconds: float) -> list[bool]:
    """Each file in a process of its own, so that its memory can be told."""
    costs = {}
    with TemporaryDirectory() as folder, get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        path = Path(folder, "file")
        for case, (_, make, _) in COSTLY.items():
            path.write_bytes(content(make))
            costs[case] = seconds, megabytes = pool.apply(_refusal_cost, (case, path))
            print(f"Refusing {case}: {seconds:.2f} s, {megabytes:.0f} MB at most")
    seconds, megabytes = map(max, zip(*costs.values(), strict=True))
    return [
        report("Slowest refusal over reading a workbook", seconds / workbook_seconds, at_most=REFUSAL_TARGET),
        report("Most memory of a refusal over 500 MB", megabytes / 500, at_most=1),
    ]


def main() -> bool:
    met, usual = [], {}
    for name, (make, read) in READERS.items():
        runs = []
        for scale in (1, 10):
            work = partial(read, data := make(scale))
            # Samples of equal length, since a short one more easily escapes disturbance.
            runs.append((cpu_seconds(work, 10 // scale), peak_megabytes(work)))
            print(
                f"{name}, {len(data) / MB:.3f} MB: {1000 * runs[-1][0]:.1f} ms, {runs[-1][1]:.2f} MB at most"
            )
        usual[name] = runs[0][0]
        # A .frd file gives all coordinates before any stress, so its reader must keep them.
        memory_target = STREAMED_MEMORY_TARGET if make is ansys_table else GROWTH_TARGET
        met.append(report("  time, tenfold over usual", runs[1][0] / runs[0][0], at_most=GROWTH_TARGET))
        met.append(report("  memory, tenfold over usual", runs[1][1] / runs[0][1], at_most=memory_target))
    return all(met + costly_files(usual["Workbook"]))


if __name__ == "__main__":
    sys.exit(not main())
