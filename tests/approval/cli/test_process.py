"""What the command sets for its whole process, and so for the workers that it starts."""

import os
import subprocess
import sys

from approval.cli.process import BLAS_THREADS

PROBE = """
import gc, threadpoolctl
from approval.cli import main
main()
print(gc.isenabled(), {pool["num_threads"] for pool in threadpoolctl.threadpool_info()} <= {1})
"""


def test_blas_starts_with_one_thread_and_garbage_is_collected_again():
    environment = {name: value for name, value in os.environ.items() if name not in BLAS_THREADS}
    printed = subprocess.check_output([sys.executable, "-c", PROBE, "--version"], env=environment, text=True)
    assert printed.splitlines()[-1] == "True True"
