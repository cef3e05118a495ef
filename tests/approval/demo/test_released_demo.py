import json

from approval.demo import loading, steps
from approval.demo.accounts import EMAILS

# As `iceprop serve --demo` of release 0.1.0 leaves them in demo.json.
DONE_IN_RELEASE = [
    "approval.demo.review.upload_examples",
    "approval.demo.review.upload_variants",
    "approval.demo.approvals.stock_the_library",
    "approval.demo.review.hold_reviews",
    "approval.demo.load_records.attach_trial",
    "approval.demo.shaft_line.upload_examples",
    "approval.demo.approvals.follow_up",
    "approval.demo.approvals.grant_and_rescreen",
]


def test_a_demo_of_the_release_runs_only_the_step_that_it_had_left(
    make_user, settings, tmp_path, monkeypatch
):
    settings.DATA_DIR, ran = tmp_path, []
    for email in EMAILS.values():
        make_user(email, "surveyor")
    (tmp_path / "demo.json").write_text(json.dumps({"logins": {}, "done": DONE_IN_RELEASE[:-1]}))
    for named in (steps.FIRST, steps.REST):
        for name in named:
            monkeypatch.setitem(named, name, lambda _demo, name=name: ran.append(name))
    for _start in range(2):
        loading.load_first()
        loading.load_rest()
    assert set(DONE_IN_RELEASE) <= {*steps.FIRST, *steps.REST}
    assert [name for name in ran if name in DONE_IN_RELEASE] == DONE_IN_RELEASE[-1:]
