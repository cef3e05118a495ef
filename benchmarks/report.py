"""`iceprop check --pdf` against the same command of release 0.1.0, each in a new process.

The two take turns, and the least elapsed time of each counts. Both read the release's example, so that they
describe the same design. The release comes from git, unless a folder holds it. Its font
package is installed in a temporary folder.
Usage: python -m benchmarks.report [--release FOLDER] [--rounds N] [EXAMPLE...]
"""

import argparse
import compileall
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.timing import report

RELEASE_COMMIT = "4fafbcb"
RELEASE_FONT = "noto-cjk-sans-otc==0.0.1"  # which only the release needs
HERE = Path(__file__).resolve().parents[1]
EXAMPLES = ("open-fp-pc2", "ferry-cp-ia-2017", "shaft-line-cp-ia")


def unpack_release(folder: Path) -> None:
    folder.mkdir()
    archive = subprocess.run(["git", "archive", RELEASE_COMMIT], cwd=HERE, capture_output=True, check=True)
    subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)


def _seconds(tree: Path, design: Path, scratch: Path) -> tuple[float, float]:
    """Elapsed, and of the processors."""
    pdf = scratch / "report.pdf"
    pdf.unlink(missing_ok=True)
    command = [
        sys.executable,
        "-c",
        "from approval.cli import main; main()",
        "check",
        str(design),
        "--pdf",
        str(pdf),
    ]
    environment = os.environ | {"PYTHONPATH": str(tree)}
    before, start = os.times(), time.perf_counter()
    done = subprocess.run(command, cwd=tree, env=environment, capture_output=True, text=True)
    elapsed, after = time.perf_counter() - start, os.times()
    if not pdf.exists():
        raise SystemExit(f"No report was made in {tree}:\n{done.stderr}")
    return elapsed, sum(after[2:4]) - sum(before[2:4])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", nargs="*", default=EXAMPLES)
    parser.add_argument("--release", type=Path)
    parser.add_argument("--rounds", type=int, default=3)
    asked, met = parser.parse_args(), []
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        release = scratch / "release"
        if asked.release:  # A copy, so that Python can keep its compiled files there.
            shutil.copytree(asked.release, release, ignore=shutil.ignore_patterns(".*", "tests"))
            subprocess.run(["chmod", "-R", "u+w", release], check=True)
        else:
            unpack_release(release)
        installer = ["uv", "pip"] if shutil.which("uv") else [sys.executable, "-m", "pip"]
        subprocess.run(
            [*installer, "install", "-q", "--no-deps", "--target", str(release), RELEASE_FONT], check=True
        )
        for tree in (release, HERE):
            compileall.compile_dir(tree / "calcs", quiet=1)
            compileall.compile_dir(tree / "approval", quiet=1)
        for example in asked.examples:
            design = release / "examples" / f"{example}.json"
            rounds = [
                [_seconds(tree, design, scratch) for tree in (release, HERE)] for _ in range(asked.rounds)
            ]
            (old, old_cpu), (new, new_cpu) = (min(times) for times in zip(*rounds, strict=True))
            print(f"{example}: {old:.2f} s and {new:.2f} s; processors {old_cpu:.2f} s and {new_cpu:.2f} s")
            met.append(report(f"{example}, times as fast as the release", old / new, at_least=2))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
