"""The steps of the demo, in order.

Each is one transaction, and runs once in an installation. It starts when the quick jobs of the steps before
it have ended, so a step that needs a result follows the step that uploads.

`demo.json` lists the steps that are done by their keys. So a key never changes, even if its function moves.
"""

from collections.abc import Callable

from approval.demo import approvals, load_records, review, shaft_line
from approval.demo.accounts import Demo

Step = Callable[[Demo], object]

# Before the web server starts, with no waiting in between: only what is instant.
FIRST: dict[str, Step] = {
    "approval.demo.review.upload_examples": review.upload_examples,
}

# In the background, while the service answers.
REST: dict[str, Step] = {
    "approval.demo.review.upload_variants": review.upload_variants,
    "approval.demo.approvals.stock_the_library": approvals.stock_the_library,
    "approval.demo.review.hold_reviews": review.hold_reviews,
    "approval.demo.load_records.attach_trial": load_records.attach_trial,
    "approval.demo.shaft_line.upload_examples": shaft_line.upload_examples,
    "approval.demo.approvals.follow_up": approvals.follow_up,
    "approval.demo.approvals.grant_and_rescreen": approvals.grant_and_rescreen,
    "approval.demo.review.find_all_decisive_inputs": review.find_all_decisive_inputs,
}
