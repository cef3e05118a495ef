"""The same work with the files in an S3 store, which moto imitates inside this process."""

import boto3
import pytest
from botocore.client import BaseClient
from botocore.exceptions import ClientError
from django.core.management import call_command
from moto import mock_aws

from approval.backup.integrity import find_faults
from approval.backup.restoring import restore_backup
from approval.backup.writing import write_backup
from approval.operations import health
from approval.settings.data import file_store
from tests.designs import api_url, draft


@pytest.fixture
def bucket(settings, monkeypatch):
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setenv("ICEPROP_S3_BUCKET", "iceprop")
    monkeypatch.setenv("ICEPROP_S3_REGION", "us-east-1")
    settings.STORAGES = settings.STORAGES | {"default": file_store()}
    with mock_aws():
        yield boto3.resource("s3", "us-east-1").create_bucket(Bucket="iceprop")


@pytest.mark.django_db(transaction=True)
def test_files_are_stored_served_backed_up_and_restored(bucket, api, manufacturer, settings, tmp_path):
    revision = draft(manufacturer)
    stored = bucket.Object(revision.file.name).get()["Body"].read()
    assert not (settings.MEDIA_ROOT / revision.file.name).exists()
    assert api(manufacturer).get(api_url(revision, "file/")).getvalue() == stored

    write_backup(tmp_path / "backup.zip")
    bucket.objects.delete()
    assert "is missing" in next(find_faults())
    call_command("flush", interactive=False)
    restore_backup(tmp_path / "backup.zip")
    assert bucket.Object(revision.file.name).get()["Body"].read() == stored
    assert list(find_faults()) == []


def test_a_bucket_that_may_not_be_listed_is_noticed(bucket, api, administrator, web, monkeypatch):
    """Without s3:ListBucket, S3 answers 403 and not 404 for a name that is free."""
    monkeypatch.setattr(health, "TRUSTED_FOR_SECONDS", 0)
    monkeypatch.setattr(health, "PATIENCE_SECONDS", 60)
    monkeypatch.setattr(health.store_fault.__self__, "_trial", None)
    assert web().get("/healthz").status_code == 200
    assert not list(bucket.objects.all())
    call = BaseClient._make_api_call

    def without_listing(client, operation, arguments):
        try:
            return call(client, operation, arguments)
        except ClientError as error:
            denied = {"Error": {"Code": "403"}, "ResponseMetadata": {"HTTPStatusCode": 403}}
            raise ClientError(denied, operation) from error

    monkeypatch.setattr(BaseClient, "_make_api_call", without_listing)
    assert web().get("/healthz").status_code == 503
    assert "s3:ListBucket" in api(administrator).get("/api/v1/status/").text
