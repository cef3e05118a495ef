"""The REST API and its schema."""

from typing import Any

from calcs.version import VERSION

REST_FRAMEWORK: dict[str, Any] = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["approval.accounts.authentication.BearerAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": [
        "django_filters.rest_framework.DjangoFilterBackend",
        "approval.api.changes.ChangedSince",
    ],
    "DEFAULT_SCHEMA_CLASS": "approval.api.schema.AutoSchema",
    "DEFAULT_PARSER_CLASSES": [
        "approval.api.protocol.JSONParser",
        "rest_framework.parsers.MultiPartParser",
        "rest_framework.parsers.FormParser",
    ],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "approval.api.protocol.IgnoreAccept",
    "DEFAULT_PAGINATION_CLASS": "approval.api.protocol.Pages",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "approval.api.errors.handle",
}

SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "Iceprop",
    "VERSION": VERSION,
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "DESCRIPTION": "Make a token on the API tokens page, and send it as `Authorization: Bearer TOKEN`.",
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "POSTPROCESSING_HOOKS": ["approval.api.schema.complete"],
    "SORT_OPERATIONS": False,
}
