"""The engine is imported on first use. A process of the service must not leave that to a job or a request."""

import os
import subprocess
import sys

import pytest

from tests.support import ROOT

PROBE = """
import sys
{start}
before = set(sys.modules)
import calcs
for name in calcs.__all__:
    getattr(calcs, name)
print(sorted(set(sys.modules) - before))
"""
FORKING = "import django; django.setup(); from approval.operations.processes import preload; preload()"


@pytest.mark.parametrize("start", [FORKING, "import approval.wsgi"], ids=["before forking", "under WSGI"])
def test_the_engine_is_imported_at_the_start(start):
    environment = os.environ | {"DJANGO_SETTINGS_MODULE": "approval.settings"}
    code = PROBE.format(start=start)
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, env=environment) == b"[]\n"


def test_the_web_server_writes_no_bytecode_that_a_full_disk_could_cut_short():
    environment = os.environ | {"DJANGO_SETTINGS_MODULE": "approval.settings", "PYTHONDONTWRITEBYTECODE": ""}
    code = (
        "import sys, django; django.setup(); from approval.operations.processes import _WebServer;"
        "_WebServer({}).load(); print(sys.dont_write_bytecode)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, env=environment) == b"True\n"
