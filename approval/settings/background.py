"""Background work, mail, webhooks and logs."""

from typing import Any

from approval.settings import environment

# A job whose worker has been silent this long is given to another.
JOB_LEASE_SECONDS = environment.number("ICEPROP_LEASE_SECONDS", 15, least=1)
JOB_SWEEP_SECONDS = environment.number("ICEPROP_SWEEP_SECONDS", 2, least=0.1)
JOB_TIME_FACTOR = environment.number("ICEPROP_TIME_FACTOR", 1, least=0.01)
KEEP_DAYS = min(environment.number("ICEPROP_KEEP_DAYS", 30), 36500)  # Zero prunes nothing.
# Off, they are found only on request.
FIND_DECISIVE_INPUTS = environment.flag("ICEPROP_FIND_DECISIVE_INPUTS", default=True)
# Off, a draft report is made only on request.
PREPARE_REPORTS = environment.flag("ICEPROP_PREPARE_REPORTS", default=True)

EMAIL_HOST = environment.text("ICEPROP_SMTP_HOST")
EMAIL_PORT = int(environment.number("ICEPROP_SMTP_PORT", 587))
EMAIL_HOST_USER = environment.text("ICEPROP_SMTP_USER")
EMAIL_HOST_PASSWORD = environment.text("ICEPROP_SMTP_PASSWORD")
EMAIL_USE_SSL = EMAIL_PORT == 465
EMAIL_USE_TLS = not EMAIL_USE_SSL and environment.flag("ICEPROP_SMTP_TLS", default=True)
EMAIL_TIMEOUT = 10
EMAIL_BACKEND = f"django.core.mail.backends.{'smtp' if EMAIL_HOST else 'console'}.EmailBackend"
DEFAULT_FROM_EMAIL = environment.text("ICEPROP_MAIL_FROM", "iceprop@localhost")

WEBHOOK_NETWORKS = environment.networks("ICEPROP_WEBHOOK_NETWORKS")  # Beside the public ones.

LOGGING: dict[str, Any] = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "approval.logs.JsonFormatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "approval": {"level": environment.text("ICEPROP_LOG_LEVEL", "WARNING").upper()},
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},  # Each request has a line of ours already.
    },
}
