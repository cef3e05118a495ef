"""`Authorization: Bearer TOKEN`."""

from datetime import timedelta
from typing import Any

from django.utils import timezone
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from knox.auth import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied
from rest_framework.permissions import SAFE_METHODS

from approval.accounts.second_factor import token_refusal
from approval.models import ApiToken, Scope, User

# Writing the time of use at every request would make each read a write.
USE_RECORDED_EVERY = timedelta(hours=1)


def _scope_needed(user: User, method: str, view: Any) -> Scope:
    """Any change on the society's side counts as a decision, unless its endpoint says otherwise."""
    if method in SAFE_METHODS:
        return Scope.READ
    return Scope.UPLOAD if user.is_manufacturer else getattr(view, "scopes", {}).get(method, Scope.DECIDE)


class BearerAuthentication(TokenAuthentication):
    """Knox's scheme, except that an expired token is kept, so that its owner can see why it stopped."""

    def authenticate(self, request: Any) -> tuple[User, ApiToken] | None:
        """The scope is checked here, where no endpoint can leave it out."""
        if found := super().authenticate(request):
            user, token = found
            needed = _scope_needed(user, request.method, request.parser_context.get("view"))
            if not token.covers(needed):
                raise PermissionDenied(f"This needs a token of the scope {needed}. Yours has {token.scope}.")
        return found

    def authenticate_credentials(self, token: bytes) -> tuple[User, ApiToken]:
        found = ApiToken.find(token.decode(errors="replace"))
        if found is None:
            raise AuthenticationFailed("The token is unknown or has been revoked.")
        if found.expired:
            raise AuthenticationFailed("The token has expired. Make a new one on the API tokens page.")
        if refusal := token_refusal(found):
            raise AuthenticationFailed(refusal)
        now = timezone.now()
        if found.last_used_at is None or now - found.last_used_at > USE_RECORDED_EVERY:
            ApiToken.objects.filter(pk=found.pk).update(last_used_at=now)
        return found.user, found


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = BearerAuthentication
    name = "token"
    priority = 1

    def get_security_definition(self, auto_schema: object) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
