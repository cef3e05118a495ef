"""Advice on pages other than its own: {% load advice %}."""

import json
from typing import Any

from django import template

from approval.models import Revision
from approval.views.analyses import shown_analysis
from calcs.working.formula import setting_text

register = template.Library()
register.filter(setting_text)
register.filter("as_json", lambda data: json.dumps(data))


@register.simple_tag(takes_context=True)
def analysis_of(context: template.Context, revision: Revision, kind: str) -> dict[str, Any]:
    return shown_analysis(context["user"], revision, kind)
