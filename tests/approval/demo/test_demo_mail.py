from approval.demo import loading, steps
from approval.demo.accounts import open_accounts
from approval.jobs.mail import DEMO_REQUEST, send_later


def test_loading_the_demo_sends_no_mail_but_later_actions_do(
    db, settings, tmp_path, monkeypatch, run_jobs, mailoutbox
):
    settings.DATA_DIR, ran = tmp_path, []
    open_accounts()
    step = {"step": lambda _demo: ran.append(send_later("a@example.com", "From the demo", "Text"))}
    monkeypatch.setattr(steps, "FIRST", step)
    loading.load_first()
    send_later("a@example.com", "From a user", "Text")
    run_jobs()
    assert len(ran) == 1
    assert [mail.subject for mail in mailoutbox] == ["From a user"]


def test_a_request_cannot_take_the_id_of_the_demo(db, client):
    response = client.get("/", headers={"X-Request-ID": DEMO_REQUEST})
    assert response["X-Request-ID"] != DEMO_REQUEST
