"""What gunicorn serves."""

import os
import sys

from django.core.wsgi import get_wsgi_application

import calcs.assess  # noqa: F401  (now, and not in the threads of the first requests)

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "approval.settings")
application = get_wsgi_application()

# A module that a request first imports on a full disk could leave half its bytecode, and never load again.
sys.dont_write_bytecode = True
