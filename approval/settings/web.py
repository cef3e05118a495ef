"""The web server: its address, its secret, and what browsers are told to allow."""

from urllib.parse import urlsplit

from csp.constants import NONE, SELF
from django.core.exceptions import ImproperlyConfigured

from approval import paths
from approval.settings import environment
from approval.settings.data import DATA_DIR

DEBUG = False
SECRET_KEY = environment.secret_key(DATA_DIR / "secret-key")
ROOT_URLCONF = "approval.urls"
WSGI_APPLICATION = "approval.wsgi.application"

# The address that users type. Links in mail and QR codes start with it.
SITE_URL = environment.text("ICEPROP_URL", "http://127.0.0.1:8000").rstrip("/")
_site = urlsplit(SITE_URL)
if _site.scheme not in ("http", "https") or not _site.hostname or _site.path:
    raise ImproperlyConfigured(f"ICEPROP_URL must look like https://HOST[:PORT]; it is {SITE_URL!r}.")
ALLOWED_HOSTS = [_site.hostname, "127.0.0.1", "localhost", "[::1]"]
CSRF_TRUSTED_ORIGINS = [SITE_URL]

# An https address means that a reverse proxy ends TLS in front of the service.
_secure = _site.scheme == "https"
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if _secure else None
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _secure
SECURE_REDIRECT_EXEMPT = ["^healthz$"]
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _secure
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if _secure else 0
TRUSTED_PROXIES = int(environment.number("ICEPROP_PROXIES", int(_secure)))

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "script-src": [SELF],
        "img-src": [SELF, "data:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "frame-ancestors": [NONE],
    }
}

# Served from where they lie, so that an installation needs no collecting step.
STATIC_URL = "/static/"
STATICFILES_DIRS = [paths.STATIC, ("fonts", paths.FONTS)]
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = "en-gb"
USE_I18N = False
TIME_ZONE = environment.text("ICEPROP_TIME_ZONE", "UTC")

# For each user or, without a login or token, each network address. Zero switches a limit off.
REQUESTS_PER_MINUTE = environment.number("ICEPROP_REQUESTS_PER_MINUTE", 6000)
UPLOADS_PER_MINUTE = environment.number("ICEPROP_UPLOADS_PER_MINUTE", 600)  # Every request that writes.
ANONYMOUS_REQUESTS_PER_MINUTE = environment.number("ICEPROP_ANONYMOUS_REQUESTS_PER_MINUTE", 300)
LARGEST_REQUEST_BYTES = int(environment.number("ICEPROP_LARGEST_REQUEST_MB", 1100) * 2**20)
LARGEST_ANONYMOUS_REQUEST_BYTES = 64 * 2**20  # Room for a report to be checked on the public page.
STALL_SECONDS = environment.number("ICEPROP_STALL_SECONDS", 30, least=1)
DATA_UPLOAD_MAX_MEMORY_SIZE = 12 * 2**20  # The guided form can hold all that a design file of 10 MB does.
