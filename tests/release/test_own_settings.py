"""An operator's settings module, written for release 0.1.0, names classes by the paths of that release."""

import json
import os
import subprocess
import sys

from tests.support import ROOT

SETTINGS = """
from approval.settings import *

MIDDLEWARE = [
    "approval.operations.request_log.RequestLogMiddleware",
    *MIDDLEWARE[1:7],
    "approval.operations.limits.LimitsMiddleware",
    *MIDDLEWARE[8:-1],
    "approval.views.errors.RefusedActionMiddleware",
]
STORAGES["default"] = {"BACKEND": "approval.operations.storage.DurableFileStorage"}
LOGGING["formatters"]["json"] = {"()": "approval.operations.logs.JsonFormatter"}
LOGGING["loggers"]["approval.request"] = {"level": "INFO"}
ALLOWED_HOSTS = ["testserver"]
"""
PROGRAM = """
from approval.operations.startup import start_django
start_django()
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.test import Client
print(default_storage.save("note.txt", ContentFile(b"text")))
Client().get("/api/v1/nothing/", headers={"X-Request-ID": "request-1"})
"""


def test_middleware_formatter_and_storage_work_under_their_released_paths(tmp_path):
    (tmp_path / "own_settings.py").write_text(SETTINGS)
    own = {"ICEPROP_SETTINGS": "own_settings", "ICEPROP_DATA_DIR": str(tmp_path), "PYTHONPATH": str(tmp_path)}
    environment = os.environ | own | {"DATABASE_URL": "", "REDIS_URL": ""}
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM], cwd=ROOT, env=environment, capture_output=True, text=True
    )
    assert done.stdout == "note.txt\n", done.stderr
    # The id reaches the formatter only if the old path gives the module that the middleware uses.
    line = json.loads(done.stderr.splitlines()[-1])
    assert (line["logger"], line["request_id"], line["status"]) == ("approval.request", "request-1", 404)
