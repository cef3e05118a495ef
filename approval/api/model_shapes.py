"""A 3D model's settings, and an upload that waits for its model, as the API takes and gives them."""

from typing import Any

from django.urls import reverse
from rest_framework import serializers
from rest_framework.response import Response

from approval.api.readings import ReadingSerializer
from approval.models import HeldUpload
from approval.workflow.model_uploads import job_of
from approval.workflow.uploads import UNMEASURED, VIEW
from calcs.cad.settings import SETTING_HELP


def setting_fields() -> dict[str, Any]:
    return {
        key: serializers.CharField(required=False, allow_blank=True, max_length=100, help_text=text)
        for key, (_, text) in SETTING_HELP.items()
    }


class ModelQuestionSerializer(serializers.Serializer[Any]):
    setting = serializers.CharField(help_text="The setting that answers it.")
    text = serializers.CharField()


class ModelFindingSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(help_text="With `model_` before it, the setting that corrects this.")
    title = serializers.CharField()
    value = serializers.CharField()
    basis = serializers.CharField(help_text="How it was told.")


class HeldSerializer(serializers.Serializer[Any]):
    upload = serializers.IntegerField(help_text="The upload's id.")
    url = serializers.CharField()
    status = serializers.ChoiceField(["queued", "running", "question", "refused", "ready"])
    percent = serializers.IntegerField()
    question = ModelQuestionSerializer(allow_null=True)
    refusals = serializers.ListField(child=serializers.CharField(), help_text="Why it cannot be read.")
    findings = ModelFindingSerializer(many=True)
    design = serializers.JSONField(allow_null=True, help_text="The design file, once it is ready.")
    reading = ReadingSerializer(allow_null=True)


def held_answer(held: HeldUpload, code: int = 202) -> Response:
    job, open_ = job_of(held), held.reading.get(UNMEASURED)
    question, faults = (open_ or {}).get("question"), (open_ or {}).get("faults", [])
    refusals = [f"{fault['place']}: {fault['message']}" for fault in faults]
    if open_ is None:
        status = "ready" if held.data else "refused"
    elif open_:
        status = "question" if question else "refused"
    elif job and job.status == "error":
        status, refusals = "refused", [job.error]
    else:  # The job may have ended since the upload was read.
        status = "queued" if job and job.status == "queued" else "running"
    url, ready = reverse("api-upload", args=[held.pk]), status == "ready"
    shown = {
        "upload": held.pk,
        "url": url,
        "status": status,
        "percent": job.percent if job else 100,
        "question": question,
        "refusals": refusals,
        "findings": held.reading.get(VIEW, {}).get("findings", []) if ready else [],
        "design": held.data if ready else None,
        "reading": held.reading if ready else None,
    }
    return Response(HeldSerializer(shown).data, status=code, headers={"Location": url} if code == 202 else {})
