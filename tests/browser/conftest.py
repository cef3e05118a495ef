"""One live service, with real workers, and one Chromium for all the browser tests.

Tests share the service's data, so each gives its designs names of its own. Chromium must end with this
package: Django refuses queries while Playwright's event loop runs.
"""

import json
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.service import Account, Service

PATIENCE_MS = 120_000
BROWSERS = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]  # Lightest first.
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
ADD_PEOPLE = """
import json
from approval.accounts.console import add_user
from approval.models import ApiToken
people = {}
for key, role, company in [
    ("manufacturer", "manufacturer", "Test Propellers"), ("outsider", "manufacturer", "Rival Propellers"),
    ("surveyor", "surveyor", ""), ("verifier", "surveyor", ""), ("admin", "admin", ""),
]:
    user, password = add_user(f"{key}@example.com", role, company, f"Test {key}")
    people[key] = [user.email, password, ApiToken.issue(user, "test")[1]]
print(json.dumps(people))
"""


@pytest.fixture(scope="package")
def service(tmp_path_factory):
    with Service(tmp_path_factory.mktemp("service"), ICEPROP_SETTINGS="tests.live_settings") as running:
        yield running


@pytest.fixture(scope="package")
def people(service):
    """Accounts by key: manufacturer, outsider, surveyor, verifier, admin."""
    printed = service.run("manage", "shell", "--no-imports", "-c", ADD_PEOPLE).stdout
    return {key: Account(*fields) for key, fields in json.loads(printed).items()}


@pytest.fixture(scope="package")
def browser():
    installed = filter(None, map(shutil.which, BROWSERS))
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=next(installed, None), args=QUIET)


@pytest.fixture
def visit(browser, service, people):
    """`visit("surveyor")` is a page that has signed in through the form; `visit()` is a stranger's.

    A script error, or a breach of the content security policy, fails the test.
    """
    contexts, complaints = [], []

    def note(message):
        if "Content Security Policy" in message.text:
            complaints.append(message.text)

    def page_of(key=None, **device):
        contexts.append(
            browser.new_context(base_url=service.url, viewport={"width": 1280, "height": 900}, **device)
        )
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("console", note)
        if key:
            page.goto("/accounts/login/")
            page.fill("[name=login]", people[key].email)
            page.fill("[name=password]", people[key].password)
            page.press("[name=password]", "Enter")
            page.wait_for_url(lambda url: "/accounts/login/" not in url)
        return page

    yield page_of
    for context in contexts:
        context.close()
    assert complaints == []
