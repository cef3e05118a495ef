"""Unverified formulas, and the record of comparing them."""

from approval.workflow.formulas import record_comparisons, unverified_under
from tests.approval.routes.table import Row, both_sides, company_only, on, roles, signed_in, surveyor_only
from tests.designs import submitted

EDITION = ("fsicr-2017",)


def key():
    return unverified_under(*EDITION).lines[0].formula.fingerprint


def ferry(world):
    revision = submitted(world.manufacturer, "ferry-cp-ia-2017")
    return [revision.design_id, revision.number]


def comparison(world):
    return [record_comparisons(world.surveyor, unverified_under(*EDITION), {key(): "6.5"})[0].pk]


def form(world):
    return {key(): "6.5"}


def body(world):
    return {"formula": key(), "clause": "6.5"}


ROWS = [
    *(
        row
        for of_edition, of_revision, done, data in (
            ("edition-formulas", "revision-formulas", 302, form),
            ("api-edition-formulas", "api-formulas", 201, body),
        )
        for row in (
            Row(of_edition, "GET", signed_in(), EDITION),
            Row(of_edition, "GET", signed_in(404), ("fsicr-1999",)),
            Row(of_edition, "POST", roles(surveyor=done), EDITION, data),
            Row(of_revision, "GET", both_sides(), on("submitted")),
            Row(of_revision, "GET", company_only(), on("draft")),
            Row(of_revision, "POST", surveyor_only(done), ferry, data),
        )
    ),
    Row("api-formula-comparison", "DELETE", roles(surveyor=204), comparison),
]
