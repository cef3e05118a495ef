"""What a result lacks, in the words of the form: {% load design_form %}."""

from collections.abc import Iterable
from typing import Any

from django import template

from approval.models import Revision
from approval.web.design_form.entry import Complaint, missing_fields

register = template.Library()


@register.filter
def as_fields(keys: Iterable[str], data: dict[str, Any]) -> list[Complaint]:
    return missing_fields(keys, data)


@register.filter
def missing_in(revision: Revision) -> list[Complaint]:
    checks = revision.run.result["checks"]
    return missing_fields((key for check in checks for key in check["missing"]), revision.data)
