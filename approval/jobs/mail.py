"""Mail goes out through a job, so that it is sent only if the action commits, and survives a mail outage."""

from collections.abc import Iterable

from django.core.mail import EmailMessage

from approval.jobs.queueing import enqueue
from approval.jobs.running import Work
from approval.logs import request_id
from approval.models import Job

# The request id under which the demo's data is loaded. It is too short for any client to give as its own.
DEMO_REQUEST = "demo"


def send_later(to: str | Iterable[str], subject: str, body: str) -> None:
    """Plain text, and one message for each address, so that nobody learns the others'."""
    if request_id.get() == DEMO_REQUEST:
        return  # Printed, these mails would push the demo's logins off the screen.
    one_line = " ".join(subject.split())
    for address in [to] if isinstance(to, str) else dict.fromkeys(to):
        enqueue("mail", to=address, subject_line=one_line, body=body)


def deliver(work: Work) -> None:
    mail = work.arguments
    EmailMessage(mail["subject_line"], mail["body"], to=[mail["to"]]).send()
    with work.finish():
        # The text may hold a link that sets a password.
        Job.objects.filter(pk=work.job.pk).update(arguments={"to": mail["to"]})
