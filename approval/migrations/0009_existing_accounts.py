"""Opens the log with the accounts that exist, and binds each link for single sign-on to its issuer."""

import hashlib
import json
from typing import Any

from django.db import migrations


def open_log(apps: Any, _editor: Any) -> None:
    events = apps.get_model("approval", "AccountEvent").objects
    for user in apps.get_model("approval", "User").objects.select_related("company").order_by("pk"):
        role = user.get_role_display().lower()
        title = f"{user.name} ({user.email})" if user.name else user.email
        standing = role + (f" at {user.company.name}" if user.company else "")
        about = {"user": user, "company": user.company, "channel": "server"}
        events.create(
            action="user_found",
            text=f"User at the start of the log: {title}, {standing}{'' if user.is_active else ', deactivated'}",
            rights={name: getattr(user, name) for name in ("email", "role", "company_id", "is_active")},
            **about,
        )
        if user.is_active:
            events.create(action="joined", text=f"{title} was {role} at the start of the log", **about)


def bind_links(apps: Any, _editor: Any) -> None:
    """A link stays if its last sign-in named the issuer and confirmed the user's own address.

    Any other may have been made by a request to connect, or taken over under another issuer. Its rightful
    owner gets a new one at their next sign-in.
    """
    events = apps.get_model("approval", "AccountEvent").objects
    for link in apps.get_model("socialaccount", "SocialAccount").objects.select_related("user"):
        token = link.extra_data.get("id_token") or {}
        claims = link.extra_data.get("userinfo") or token
        confirmed = str(claims.get("email_verified")).lower() == "true"
        if token.get("iss") and confirmed and str(claims.get("email")).lower() == link.user.email:
            link.uid = hashlib.sha256(json.dumps([token["iss"], link.uid]).encode()).hexdigest()
            link.save(update_fields=["uid"])
        else:
            text = f"Single sign-on as {link.uid} removed for {link.user.email}, because it was not confirmed"
            events.create(action="sso_link_removed", text=text, user=link.user, channel="server")
            link.delete()


class Migration(migrations.Migration):
    dependencies = [
        ("approval", "0008_account_log"),
        ("socialaccount", "0006_alter_socialaccount_extra_data"),
    ]

    operations = [migrations.RunPython(open_log), migrations.RunPython(bind_links)]
