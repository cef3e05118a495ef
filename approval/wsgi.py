"""What gunicorn serves."""

import os

from django.core.wsgi import get_wsgi_application

import calcs.assess  # noqa: F401  (now, and not in the threads of the first requests)

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "approval.settings")
application = get_wsgi_application()
