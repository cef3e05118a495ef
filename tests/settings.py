"""The product's settings in a data folder that is thrown away. DATABASE_URL and REDIS_URL still apply."""

import atexit
import os
import shutil
import tempfile

_folder = tempfile.mkdtemp(prefix="iceprop-test-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
os.environ["ICEPROP_DATA_DIR"] = _folder

from approval.settings import *  # noqa: E402
from approval.settings import DATABASES  # noqa: E402

REDIS_PREFIX = f"iceprop:{_folder}:"

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
REQUESTS_PER_MINUTE = UPLOADS_PER_MINUTE = ANONYMOUS_REQUESTS_PER_MINUTE = 0
FIND_DECISIVE_INPUTS = PREPARE_REPORTS = False  # They take seconds for each revision.
WHITENOISE_AUTOREFRESH = True  # Otherwise each test client lists every static file.

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, not memory, so that threads meet the same locks as in service.
    DATABASES["default"]["TEST"] = {"NAME": f"{_folder}/test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"
