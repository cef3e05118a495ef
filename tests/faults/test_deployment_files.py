"""What can be proved of the containers without an engine. The fault tests run their commands."""

import re
import secrets
import subprocess
import sys

import pytest

from tests.deployment import COMPOSE, LASTING
from tests.service import Service
from tests.support import ROOT


def test_the_compose_file_follows_its_specification():
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec"]
    done = subprocess.run([*check, ROOT / "docker-compose.yml"], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_services_are_checked_can_be_scaled_and_take_secrets_from_the_environment():
    assert [name for name, service in COMPOSE.items() if "test" not in service["healthcheck"]] == ["prepare"]
    single = [name for name, service in COMPOSE.items() if {"ports", "container_name"} & {*service}]
    assert single == ["web", "proxy"]
    assert all("./society:/society:ro" in COMPOSE[name]["volumes"] for name in ("prepare", *LASTING))
    for service in COMPOSE.values():
        for name, value in service.get("environment", {}).items():
            assert name == "POSTGRES_USER" or re.search(r"\$\{\w+:\?", value)
    assert re.findall(r"^USER (\S+)", (ROOT / "Dockerfile").read_text(), re.M) == ["10001"]


def test_djangos_deployment_check_is_clean(tmp_path):
    service = Service(
        tmp_path, ICEPROP_URL="https://approval.example", ICEPROP_SECRET_KEY=secrets.token_hex(32)
    )
    assert "no issues (0 silenced)" in service.run("manage", "check", "--deploy").stdout


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ICEPROP_URL", "approval.example"),
        ("DATABASE_URL", "nonsense"),
        ("REDIS_URL", "localhost"),
        ("ICEPROP_LEASE_SECONDS", "soon"),
        ("ICEPROP_SECRET_KEY", "x"),
        ("ICEPROP_SECRET_KEY", "secret" * 10),
    ],
)
def test_a_bad_setting_is_named(tmp_path, name, value):
    refused = Service(tmp_path, **{name: value}).run("verify", check=False)
    assert (refused.returncode, name in refused.stderr, "Traceback" in refused.stderr) == (2, True, False)
