"""The web application, its workers, its reports and the command line."""

import calcs  # noqa: F401  (it keeps the old paths of moved modules importable)
