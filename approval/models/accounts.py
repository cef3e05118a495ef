"""Companies, the people who log in, and their API tokens."""

from datetime import datetime, timedelta
from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone
from knox.crypto import hash_token
from knox.models import AbstractAuthToken


class Company(models.Model):
    """A manufacturer. Surveyors and administrators belong to the society, and have no company."""

    name = models.CharField(max_length=200)
    address = models.TextField(blank=True, max_length=1000)
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        ordering = ["name"]
        verbose_name_plural = "companies"
        constraints = [
            models.UniqueConstraint(
                Lower("name"),
                name="company_name_unique",
                violation_error_message="A company of this name exists already.",
            )
        ]

    def __str__(self) -> str:
        return self.name


class Role(models.TextChoices):
    MANUFACTURER = "manufacturer", "Manufacturer"
    SURVEYOR = "surveyor", "Surveyor"
    ADMIN = "admin", "Administrator"


class UserManager(BaseUserManager["User"]):
    def create_user(self, email: str, password: str | None = None, **fields: Any) -> "User":
        user = self.model(email=email.strip().lower(), **fields)
        user.set_password(password)
        user.save()
        return user


class User(AbstractBaseUser):  # type: ignore[django-manager-missing]  # Knox's manager has no types.
    """Never deleted, because records name them; deactivated instead."""

    email = models.EmailField(unique=True)
    name = models.CharField(max_length=200, blank=True)
    role = models.CharField(max_length=20, choices=Role)
    company = models.ForeignKey(Company, models.PROTECT, null=True, blank=True, related_name="users")
    is_active = models.BooleanField("active", default=True)
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    class Meta:
        ordering = ["email"]
        constraints = [
            models.CheckConstraint(
                name="only_manufacturers_have_a_company",
                condition=models.Q(role=Role.MANUFACTURER, company__isnull=False)
                | models.Q(role__in=[Role.SURVEYOR, Role.ADMIN], company__isnull=True),
            )
        ]

    def __str__(self) -> str:
        return self.name or self.email

    @property
    def is_manufacturer(self) -> bool:
        return self.role == Role.MANUFACTURER

    @property
    def is_surveyor(self) -> bool:
        return self.role == Role.SURVEYOR


class Scope(models.TextChoices):
    """How much of its user's rights a token has. Each includes those before it."""

    READ = "read"
    UPLOAD = "upload"
    DECIDE = "decide"


class ApiToken(AbstractAuthToken):
    """Only the token's hash and its first characters are stored."""

    DEFAULT_DAYS = 90
    LONGEST_DAYS = 365

    user = models.ForeignKey(User, models.CASCADE, related_name="auth_token_set")
    digest = models.CharField(max_length=128, unique=True)
    name = models.CharField(max_length=100)
    scope = models.CharField(max_length=10, choices=Scope, default=Scope.DECIDE)
    expiry = models.DateTimeField()
    last_used_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-created"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def issue(
        cls, user: User, name: str, days: int = DEFAULT_DAYS, scope: str = Scope.DECIDE
    ) -> tuple["ApiToken", str]:
        """The new row, and the token itself, which cannot be had again."""
        return cls.objects.create(user, expiry=timedelta(days=days), name=name, scope=scope)

    @classmethod
    def find(cls, token: str) -> "ApiToken | None":
        usable = cls.objects.select_related("user__company").filter(user__is_active=True)
        return next(iter(usable.filter(digest=hash_token(token)).order_by()), None)

    @property
    def expired(self) -> bool:
        return self.expiry <= timezone.now()

    def covers(self, scope: Scope) -> bool:
        return self.scope in Scope.values[Scope.values.index(scope) :]


class Invitation(models.Model):
    """The only way in for a new user. Only the hash of its link's secret is stored."""

    VALID_FOR = timedelta(days=7)

    email = models.EmailField(unique=True)
    name = models.CharField(max_length=200, blank=True)
    role = models.CharField(max_length=20, choices=Role)
    company = models.ForeignKey(Company, models.PROTECT, null=True, blank=True, related_name="+")
    digest = models.CharField(max_length=128, unique=True)
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["email"]

    def __str__(self) -> str:
        return self.email

    @property
    def expires_at(self) -> datetime:
        return self.created_at + self.VALID_FOR

    @property
    def expired(self) -> bool:
        return self.expires_at <= timezone.now()
