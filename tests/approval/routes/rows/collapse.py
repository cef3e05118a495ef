"""The tab of the plastic analysis, and its deck."""

from tests.approval.routes.table import Row, both_sides, company_only, on

ROWS = [
    row
    for name, who in (("submitted", both_sides), ("next_draft", company_only))
    for row in (
        Row("collapse", "GET", who(200), on(name)),
        Row("collapse", "POST", who(302), on(name)),
        Row("collapse-view", "GET", who(409), on(name)),
        *(
            Row(deck, "GET", who(409), on(name, "backward"))
            for deck in ("collapse-deck", "api-collapse-deck")
        ),
    )
]
