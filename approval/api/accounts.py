"""One's own account and tokens; and, for administrators, companies, users and invitations."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval import access
from approval.api.base import Endpoint, Input
from approval.models import AccountEvent, ApiToken, Company, Invitation, Role, User
from approval.operations.checklist import mail_is_sent
from approval.workflow import accounts


class ForAdministrators(Endpoint):
    roles = dict.fromkeys(("GET", "POST", "PATCH", "DELETE"), Role.ADMIN)


class CompanySerializer(serializers.ModelSerializer[Company]):
    class Meta:
        model = Company
        fields = read_only_fields = ("id", "name", "address", "created_at")


class NewCompanySerializer(Input):
    name = serializers.CharField(max_length=200)
    address = serializers.CharField(max_length=1000, required=False, allow_blank=True)


class CompanyChangeSerializer(NewCompanySerializer):
    name = serializers.CharField(max_length=200, required=False)


class UserSerializer(serializers.ModelSerializer[User]):
    company_name = serializers.CharField(source="company.name", read_only=True, allow_null=True)

    class Meta:
        model = User
        read_only_fields = ("id", "email", "name", "role", "company", "is_active", "last_login")
        fields = (*read_only_fields, "company_name")


class PersonInput(Input):
    name = serializers.CharField(max_length=200, required=False, allow_blank=True)
    company = serializers.PrimaryKeyRelatedField(
        queryset=Company.objects.all(),
        pk_field=serializers.IntegerField(),
        allow_null=True,
        required=False,
        help_text="For manufacturers only.",
    )


class UserChangeSerializer(PersonInput):
    role = serializers.ChoiceField(Role.choices, required=False)
    is_active = serializers.BooleanField(required=False)


class NewInvitationSerializer(PersonInput):
    email = serializers.EmailField(max_length=254)
    role = serializers.ChoiceField(Role.choices)


class InvitationSerializer(serializers.ModelSerializer[Invitation]):
    expires_at = serializers.DateTimeField(read_only=True)

    class Meta:
        model = Invitation
        read_only_fields = ("id", "email", "name", "role", "company")
        fields: Any = (*read_only_fields, "expires_at")


class SentInvitationSerializer(InvitationSerializer):
    link = serializers.CharField(read_only=True, help_text="The invitation's link. It is not shown again.")
    mailed = serializers.BooleanField(
        read_only=True, help_text="Whether the link is also being mailed. If not, pass it on yourself."
    )

    class Meta(InvitationSerializer.Meta):
        fields = (*InvitationSerializer.Meta.fields, "link", "mailed")


class TokenSerializer(serializers.ModelSerializer[ApiToken]):
    created_at = serializers.DateTimeField(source="created")
    expires_at = serializers.DateTimeField(source="expiry")

    class Meta:
        model = ApiToken
        fields = ("id", "name", "scope", "created_at", "expires_at", "last_used_at")


class AccountEventSerializer(serializers.ModelSerializer[AccountEvent]):
    actor_email = serializers.CharField(source="actor.email", read_only=True, allow_null=True)

    class Meta:
        model = AccountEvent
        fields = ("id", "at", "action", "text", "user", "company", "actor", "actor_email", "channel")


class Me(Endpoint):
    @extend_schema(responses=UserSerializer)
    def get(self, request: Request) -> Response:
        """The user whom the token belongs to."""
        return self.answer(UserSerializer, self.user)


class Tokens(Endpoint):
    filter_backends = []

    @extend_schema(responses=TokenSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List your tokens.

        They are made in the browser only, so that a stolen one cannot prolong itself.
        """
        return self.page(TokenSerializer, access.tokens(self.user).order_by("-id"))


class OneToken(Endpoint):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Revoke a token of yours."""
        accounts.revoke_token(get_object_or_404(access.tokens(self.user), pk=pk))
        return Response(status=204)


class AccountEvents(Endpoint):
    filter_backends = []

    @extend_schema(responses=AccountEventSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the log of accounts, newest first.

        Administrators get every change. Others get their own, and their side's members and webhooks.
        """
        return self.page(AccountEventSerializer, access.account_events(self.user))


class Companies(ForAdministrators):
    filter_backends = []

    @extend_schema(responses=CompanySerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the companies."""
        return self.page(CompanySerializer, Company.objects.order_by("id"))

    @extend_schema(request=NewCompanySerializer, responses={201: CompanySerializer})
    def post(self, request: Request) -> Response:
        """Add a company."""
        company = accounts.save_company(self.user, Company(), **self.given(NewCompanySerializer))
        return self.answer(CompanySerializer, company, 201)


class OneCompany(ForAdministrators):
    @extend_schema(responses=CompanySerializer)
    def get(self, request: Request, pk: int) -> Response:
        """A company."""
        return self.answer(CompanySerializer, get_object_or_404(Company, pk=pk))

    @extend_schema(request=CompanyChangeSerializer, responses=CompanySerializer)
    def patch(self, request: Request, pk: int) -> Response:
        """Change a company."""
        company = get_object_or_404(Company, pk=pk)
        accounts.save_company(self.user, company, **self.given(CompanyChangeSerializer))
        return self.answer(CompanySerializer, company)


class Users(ForAdministrators):
    queryset = User.objects.select_related("company").order_by("id")
    filterset_fields = ["role", "company", "is_active", "email"]

    @extend_schema(responses=UserSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the users."""
        return self.page(UserSerializer, self.get_queryset())


class OneUser(ForAdministrators):
    @extend_schema(responses=UserSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """A user."""
        return self.answer(UserSerializer, get_object_or_404(User, pk=pk))

    @extend_schema(request=UserChangeSerializer, responses=UserSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        """Change or deactivate a user.

        Any change but that of the name revokes their tokens.
        """
        user = get_object_or_404(User, pk=pk)
        given = self.given(UserChangeSerializer)
        changes = {key: value for key, value in given.items() if key in request.data}  # A form implies "no".
        return self.answer(UserSerializer, accounts.change_user(self.user, user, **changes))


class Invitations(ForAdministrators):
    filter_backends = []

    @extend_schema(responses=InvitationSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the invitations that have not been accepted."""
        return self.page(InvitationSerializer, Invitation.objects.order_by("id"))

    @extend_schema(request=NewInvitationSerializer, responses={201: SentInvitationSerializer})
    def post(self, request: Request) -> Response:
        """Invite a user."""
        invitation, link = accounts.invite(self.user, **self.given(NewInvitationSerializer))
        return Response(
            {**InvitationSerializer(invitation).data, "link": link, "mailed": mail_is_sent()}, status=201
        )


class OneInvitation(ForAdministrators):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Withdraw an invitation."""
        accounts.withdraw_invitation(self.user, get_object_or_404(Invitation, pk=pk))
        return Response(status=204)


urlpatterns = [
    path("me/", Me.as_view(), name="api-me"),
    path("tokens/", Tokens.as_view(), name="api-tokens"),
    path("tokens/<int:pk>/", OneToken.as_view(), name="api-token"),
    path("account-events/", AccountEvents.as_view(), name="api-account-events"),
    path("companies/", Companies.as_view(), name="api-companies"),
    path("companies/<int:pk>/", OneCompany.as_view(), name="api-company"),
    path("users/", Users.as_view(), name="api-users"),
    path("users/<int:pk>/", OneUser.as_view(), name="api-user"),
    path("invitations/", Invitations.as_view(), name="api-invitations"),
    path("invitations/<int:pk>/", OneInvitation.as_view(), name="api-invitation"),
]
