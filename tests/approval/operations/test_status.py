from approval.models import Job


def test_the_status_counts_each_queue_and_offers_a_retry(web, api, administrator):
    for queue, status in [("quick", "queued"), ("quick", "queued"), ("quick", "done"), ("long", "running")]:
        Job.objects.create(kind="mail", queue=queue, status=status)
    failed = Job.objects.create(
        kind="mail", queue="quick", status="error", error="No route", arguments={"body": "a secret link"}
    )
    program, browser = api(administrator), web(administrator)

    status = program.get("/api/v1/status/").json()
    counts = [
        (queue["name"], queue["queued"], queue["running"], queue["failed"]) for queue in status["queues"]
    ]
    assert counts == [("quick", 2, 0, 1), ("long", 0, 1, 0), ("document", 0, 0, 0), ("outgoing", 0, 0, 0)]
    assert (status["broker_answers"], status["sweeper_runs"]) == (True, False)
    for shown in (browser.get("/status/").text, program.get("/api/v1/status/failed-jobs/").text):
        assert "No route" in shown
        assert "a secret link" not in shown

    browser.post(f"/status/jobs/{failed.pk}/retry/")
    assert "Nothing has failed" in browser.get("/status/").text
    assert program.post(f"/api/v1/status/failed-jobs/{failed.pk}/retry/").status_code == 409
    Job.objects.filter(pk=failed.pk).update(status="error")
    assert program.post(f"/api/v1/status/failed-jobs/{failed.pk}/retry/").json()["status"] == "queued"
