"""What is kept of each release, in `versions/VERSION/`: a backup, the API's replies and schema, its names."""

import gzip
import hashlib
import json
from pathlib import Path

from django.urls import reverse
from rest_framework.test import APIClient

from approval.models import ApiToken, User

KEPT = Path(__file__).with_name("versions")
BACKUP, REPLIES, SCHEMA, SURFACE = "backup.zip", "replies.json.gz", "openapi.json.gz", "surface.json.gz"


def read(path):
    return json.loads(gzip.decompress(path.read_bytes()))


def write(path, data):
    path.write_bytes(gzip.compress(json.dumps(data).encode(), mtime=0))


def client_of(email):
    token = ApiToken.issue(User.objects.get(email=email), "kept")[1]
    return APIClient(headers={"Authorization": f"Bearer {token}"})


def schema():
    return json.loads(APIClient().get(reverse("api-schema"), {"format": "json"}).content)


def summary_of(client, path):
    """A reply that may gain keys later; or, for a file or a result, its hash. None if there is none."""
    reply = client.get(path)
    if reply.status_code != 200:
        return None
    if reply.streaming:
        return hashlib.sha256(reply.getvalue()).hexdigest()
    if path.endswith("/result/"):
        return hashlib.sha256(json.dumps(reply.json()).encode()).hexdigest()
    return reply.json()


def losses(kept, now, place):
    """Whatever `now` lacks of `kept`, or has changed."""
    if isinstance(kept, dict) and isinstance(now, dict):
        for key, value in kept.items():
            yield from losses(value, now.get(key, "absent"), f"{place}.{key}")
    elif isinstance(kept, list) and isinstance(now, list) and len(kept) == len(now):
        for index, pair in enumerate(zip(kept, now, strict=True)):
            yield from losses(*pair, f"{place}[{index}]")
    elif kept != now:
        yield f"{place} was {kept!r:.80}, and is {now!r:.80}"
