"""A review that fills every text field, told through the API by the people of `tests/conftest.py`."""

import json

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse
from rest_framework.test import APIClient

from approval.jobs import run_pending
from approval.models import ApiToken, Company, Revision, User
from tests.designs import FAILING, api_url, assess_queued
from tests.drawings import pdf_of
from tests.input_samples import ansys_text
from tests.support import example

FERRY = "ferry-cp-ia-2017"


class Person:
    def __init__(self, user):
        self.user = user
        self.token = ApiToken.issue(user, "story")[1]
        self.api = APIClient(headers={"Authorization": f"Bearer {self.token}"})
        self.web = Client()
        self.web.force_login(user)

    def send(self, path, method="post", /, **data):
        has_file = "file" in data or "files" in data
        url = path if path.startswith("/") else f"/api/v1/{path}"
        reply = getattr(self.api, method)(url, data, format="multipart" if has_file else "json")
        assert reply.status_code in (200, 201, 202), (path, reply.content)
        return reply.json()

    def fill(self, url, /, **data):
        reply = self.web.post(url, data)
        assert reply.status_code in (200, 302), (url, reply.content)
        return reply


class Story:
    """`text(label)` gives the words for a field, and `filename(label)` the name of a file.

    `short(label)` is for a field that holds ten characters.
    """

    def __init__(self, text, filename, short=lambda label: label[:10].strip()):
        self.text, self.filename, self.short = text, filename, short
        self.admin = Person(User.objects.create_user("admin@example.com", None, role="admin"))
        company = self.admin.send("companies/", name=text("company"), address=text("address"))
        self.company = Company.objects.get(pk=company["id"])
        self.maker = self._join("manufacturer", "manufacturer", self.company)
        self.surveyor = self._join("surveyor", "surveyor")
        self.verifier = self._join("verifier", "surveyor")

    def _join(self, key, role, company=None):
        user = User.objects.create_user(f"{key}@example.com", None, role=role, company=company)
        self.admin.send(f"users/{user.pk}/", "patch", name=self.text(key))
        return Person(user)

    def file(self, label, content=b"<html><zz>Not a page</zz></html>", ending="html"):
        return SimpleUploadedFile(f"{self.filename(label)}.{ending}", content, "text/html")

    def upload(self, design, to=None, *, assessed=True, fe=False, **files):
        path = f"designs/{to.design_id}/revisions/" if to else "designs/"
        file = self.file("design file", json.dumps(design).encode(), "json")
        made = self.maker.send(path, file=file, **files)
        if assessed:
            assess_queued(fe=fe)
        return Revision.objects.get(design=made["id"], number=made["revision"])

    def ship(self, label):
        return {key: self.text(f"{label} {key}") for key in ("name", "yard", "hull_number")}

    def tell(self):
        """Gives the revision that was approved."""
        invited = {"email": "new@example.com", "role": "surveyor", "name": self.text("invited")}
        self.invitation_url = self.admin.send("invitations/", **invited)["link"]
        self.maker.fill(reverse("tokens"), name=self.text("token"), days=30)
        self._add_a_webhook()
        self._keep_a_material()
        first = self.upload(example(FERRY), stress_1=self._stresses("source file"))
        self.maker.send(api_url(first, "submit/"))
        self.maker.send(api_url(first, "withdraw/"), reason=self.text("withdrawal"))
        revision = self.upload(self._design(), first, fe=True)
        self._hand_in(revision)
        self._attach_a_load_record(revision)
        self._discuss(revision)
        self._review(revision)
        self._settle(revision)
        self._extend(revision)
        self._meet_the_condition(revision)
        self.surveyor.send("rescreenings/", edition="fsicr-2017")
        self._compare_a_formula()
        self._hold_an_upload()
        self._try_a_change(revision)
        run_pending()
        return revision

    def _add_a_webhook(self):
        """It is switched off, so that nothing is ever sent."""
        url = "https://receiver.invalid/<zz>'{{7*7}}"
        self.maker.send("webhooks/", url=url, name=self.text("webhook"), active=False)

    def _keep_a_material(self):
        text = self.text
        values = example("ducted-cp-ia-super")["bolts"]["material"]
        made = self.maker.send(
            "materials/", name=text("material"), values=values, notes=text("material notes")
        )
        path = f"materials/{made['id']}/"
        self.maker.send(f"{path}certificates/", file=self.file("certificate file"), title=text("certificate"))
        self.surveyor.send(f"{path}accept/")
        self.surveyor.send(f"{path}withdraw-acceptance/", reason=text("end of acceptance"))
        self.surveyor.send(f"{path}accept/", remarks=text("material remarks"))

    def _design(self):
        """The smallest shaft line that has every kind of named part."""
        text, whole = self.text, example("shaft-line-cp-ia")["shaft_line"]
        masses = ["propeller", text("mass")]
        shaft = {"shaft": text("shaft")}
        line = {
            "masses": [{"name": name, "inertia_kgm2": 2900} for name in masses],
            "shafts": [whole["shafts"][0] | {"name": text("shaft"), "between": masses}],
            "gears": [whole["gears"][0] | shaft | {"name": text("gear")}],
            "flanges": [whole["flanges"][0] | shaft | {"name": text("flange")}],
        }
        texts = {
            "name": text("design"),
            "notes": text("design notes"),
            "contract_date": "2020-01-01",
            "blade.declared_stresses.fatigue_points.0.name": text("fatigue point"),
            "bolts.material": {"library": text("material")},
            "shaft_line": line,
        }
        return example("shaft-line-cp-ia", FAILING | texts)

    def _stresses(self, label):
        return self.file(label, ansys_text().encode(), "txt")

    def _hand_in(self, revision):
        text, send = self.text, self.maker.send
        documents = api_url(revision, "documents/")
        self.document = send(documents, file=self.file("document file"), title=text("document"))["id"]
        self.drawing = send(
            documents,
            file=self.file("drawing file", pdf_of([(0.5, 0.5, f"{self.short('lettering')} 55")]), "pdf"),
            category="blade_drawing",
            title=text("drawing"),
            number=text("drawing number"),
            revision_letter=self.short("revision letter"),
        )["id"]
        send(api_url(revision, "submit/"), note=text("covering note"), ships=[self.ship("ship")])

    def _attach_a_load_record(self, revision):
        heading = self.filename("column")
        peaks = f"{heading} (kNm)\n" + "".join(f"{100 + peak**1.5:.1f}\n" for peak in range(40))
        file = self.file("record file", peaks.encode(), "csv")
        self.maker.send(api_url(revision, "load-records/"), file=file, title=self.text("record"))
        run_pending("load-record")

    def _discuss(self, revision):
        text, design = self.text, f"designs/{revision.design_id}/"
        anchor, files = f"document:{self.document}", [self.file("comment file")]
        self.surveyor.send(
            f"{design}comments/", kind="action", text=text("comment"), anchor=anchor, files=files
        )
        self.maker.send(f"{design}comments/1/replies/", text=text("reply"), files=[self.file("reply file")])
        self.surveyor.send(f"{design}comments/1/close/")
        self.surveyor.send(f"{design}comments/", kind="survey", text=text("condition"))
        self.surveyor.send(f"{design}notes/", text=text("internal note"), comment=1)

    def _review(self, revision):
        """The gathered comment is never sent."""
        keys = ["blade", "shaft_line", "bolts"]
        self.surveyor.send(api_url(revision, "review/confirmations/"), keys=keys, document=self.drawing)
        self.surveyor.send(
            reverse("api-gathered", args=[revision.design_id]),
            kind="information",
            text=self.text("gathered comment"),
            anchor=f"document:{self.drawing}",
            files=[self.file("gathered file")],
        )

    def _settle(self, revision):
        text, send = self.text, self.surveyor.send
        for check in revision.run.result["checks"]:
            if check["status"] in ("fail", "incomplete"):
                accepted = {"check": check["id"], "justification": text("justification")}
                send(api_url(revision, "accepted-checks/"), **accepted)
        for each in send(api_url(revision), "get")["warnings_to_accept"]:
            accepted = {"warning": each["warning"], "justification": text("warning justification")}
            send(api_url(revision, "accepted-warnings/"), **accepted)
        send(api_url(revision, "decision/"), outcome="rejected")
        self.verifier.send(api_url(revision, "send-back/"), reason=text("sent back"))
        send(api_url(revision, "decision/"), outcome="approved_with_conditions", remarks=text("remarks"))
        self.verifier.send(api_url(revision, "verify/"))

    def _extend(self, revision):
        extensions = api_url(revision, "extensions/")
        self.maker.send(extensions, **self.ship("sister"), contract_date="2025-01-01")
        self.maker.send(extensions, name="Second sister", contract_date="2025-01-01")
        run_pending("recheck-extension")
        self.surveyor.send(f"{extensions}1/grant/", remarks=self.text("granted"))
        self.surveyor.send(f"{extensions}2/decline/", reason=self.text("declined"))

    def _meet_the_condition(self, revision):
        ship = revision.approval.covered_ships.get(extension=None)
        self.surveyor.send(f"ships/{ship.pk}/conditions/2/met/", evidence=self.text("evidence"))

    def _compare_a_formula(self):
        path = "rules/fsicr-2017/formulas/"
        first = self.surveyor.send(path, "get")["formulas"][0]
        self.surveyor.send(path, formula=first["fingerprint"], clause=self.text("clause"))

    def _try_a_change(self, revision):
        """Without the shaft line, which would be simulated once more."""
        changes = {"notes": self.text("scratch notes"), "shaft_line": None, "fitting": None}
        copy = self.maker.send(api_url(revision, "scratch/"), changes=changes)
        run_pending("scratch")
        self.scratch_url = revision.url("scratch", copy["id"])

    def _hold_an_upload(self):
        design = json.dumps(example(FERRY, {"name": self.text("held design")})).encode()
        files = {"file": self.file("held file", design, "json"), "stress_1": self._stresses("held source")}
        self.held_url = self.maker.fill(reverse("new-design"), **files).url

    def revoke(self, revision):
        self.surveyor.send(api_url(revision, "revoke/"), reason=self.text("revocation"))
        run_pending()
