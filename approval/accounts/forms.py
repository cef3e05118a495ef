"""The forms of the account and administration pages. The rules behind them are in the workflow."""

from django import forms
from django.contrib.auth.password_validation import validate_password

from approval.models import ApiToken, Company, Role, Scope


class CompanyForm(forms.Form):
    name = forms.CharField(max_length=200)
    address = forms.CharField(max_length=1000, required=False, widget=forms.Textarea({"rows": 3}))


class PersonForm(forms.Form):
    name = forms.CharField(max_length=200, required=False, help_text="Comments and reports show this name.")
    role = forms.ChoiceField(choices=Role.choices)
    company = forms.ModelChoiceField(
        Company.objects.all(), required=False, empty_label="None", help_text="For manufacturers only."
    )


class InvitationForm(PersonForm):
    email = forms.EmailField(label="E-mail address", max_length=254)
    field_order = ["email"]


class UserForm(PersonForm):
    is_active = forms.BooleanField(label="May sign in and use the API", required=False)


class AcceptanceForm(forms.Form):
    name = forms.CharField(
        label="Your name", max_length=200, help_text="Comments and reports show this name."
    )
    password = forms.CharField(
        strip=False,
        max_length=1000,
        validators=[validate_password],
        help_text="At least 12 characters.",
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
    again = forms.CharField(
        label="Password again", strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"})
    )

    def clean_again(self) -> str:
        if self.cleaned_data["again"] != self.data.get("password"):
            raise forms.ValidationError("The two passwords differ.")
        return self.cleaned_data["again"]


class TokenForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="Name the program that will use the token.")
    days = forms.IntegerField(
        label="Days until it expires",
        min_value=1,
        max_value=ApiToken.LONGEST_DAYS,
        initial=ApiToken.DEFAULT_DAYS,
    )
    scope = forms.ChoiceField(
        required=False,
        choices=Scope.choices,
        help_text="A token to read changes nothing. A token to upload can do all that a manufacturer does, "
        "and can send load records for a surveyor. Any other change by the society needs a token to decide.",
    )

    def clean_scope(self) -> str:
        """A script that was written for the form without this field gets all rights, as it expects."""
        return self.cleaned_data["scope"] or Scope.DECIDE
