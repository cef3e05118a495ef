"""Every route, by subject."""

from django.urls import URLPattern, URLResolver, include, path

from approval.api import urls as api
from approval.operations.refusals import server_error
from approval.views import urls as pages
from approval.views.errors import not_found

urlpatterns: list[URLPattern | URLResolver] = [
    path("", include(pages)),
    path("api/v1/", include(api)),
]

handler404 = not_found
handler500 = server_error
