"""What the pages of a design share."""

from functools import cached_property, partial
from typing import Any, ClassVar

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views import View

from approval import access
from approval.models import Design, Revision, Role, User
from approval.views.actions import attempt
from approval.workflow import last_look

DESIGN = "designs/<int:design_id>/"
REVISION = f"{DESIGN}revisions/<int:number>/"


class DesignPage(View):
    """Finds the design or revision that the address names (404), then checks `role` (403).

    Where the address names only a design, `revision` is the newest that the user may see.
    """

    role: ClassVar[Role | None] = None

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        _ = self.revision
        if self.role:
            access.require(self.user, self.role)
        return super().dispatch(request, *args, **kwargs)

    @property
    def user(self) -> User:
        return access.user_of(self.request)

    @cached_property
    def revision(self) -> Revision:
        design_id, number = self.kwargs["design_id"], self.kwargs.get("number")
        if number is None:
            number = access.current_revision(self.user, access.get_design(self.user, design_id)).number
        return access.get_revision(self.user, design_id, number)

    @property
    def design(self) -> Design:
        return self.revision.design

    def show(self, template: str, status: int = 200, **context: Any) -> HttpResponse:
        context |= {"revision": self.revision, "design": self.design}
        if self.user.is_surveyor and self._is_opened():
            context["news"] = last_look.look_at(self.user, self.design)
        return render(self.request, template, context, status=status)

    def _is_opened(self) -> bool:
        """What a script fetches in the background is not looked at."""
        by_script = any(name in self.request.headers for name in ("HX-Request", "X-Requested-With"))
        return self.request.method == "GET" and not by_script

    def done(self, message: str, url: str = "") -> HttpResponse:
        messages.success(self.request, message)
        return redirect(self.back(url))

    def back(self, url: str = "") -> str:
        """The page that the form names in `next`, else `url`, else the result."""
        back = self.request.POST.get("next", "")
        safe = back.startswith("/") and back.isprintable() and url_has_allowed_host_and_scheme(back, None)
        return back if safe else url or self.revision.get_absolute_url()


class FormPage(DesignPage):
    """An action with a form. Other pages may embed it; a refusal shows it here, with all that was typed."""

    title: ClassVar[str]
    button: ClassVar[str]
    explanation: ClassVar[str] = ""
    form_class: ClassVar[type[forms.Form]]
    template: ClassVar[str] = "revisions/form.html"

    def act(self, **fields: Any) -> HttpResponse:
        raise NotImplementedError

    def make_form(self, *data: Any, **options: Any) -> forms.Form:
        return self.form_class(*data, **options)

    def context(self) -> dict[str, Any]:
        return {}

    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        return self._show(self.make_form(initial=request.GET.dict()))

    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        form = self.make_form(request.POST, request.FILES)
        return attempt(form, self.act, partial(self._show, form))

    def _show(self, form: forms.Form, status: int = 200, **more: Any) -> HttpResponse:
        return self.show(self.template, status, form=form, view=self, **self.context(), **more)
