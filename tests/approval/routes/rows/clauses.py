"""The register of clauses."""

from tests.approval.routes.table import Row, both_sides, company_only, on, signed_in

ROWS = [
    Row("rules", "GET", signed_in()),
    Row("clauses", "GET", signed_in(), ("ur-i3-2023",)),
    Row("clauses", "GET", signed_in(404), ("fsicr-1999",)),
    Row("api-clauses", "GET", signed_in(), ("ur-i3-2007",)),
    Row("api-clauses", "GET", signed_in(404), ("fsicr-1999",)),
    Row("revision-clauses", "GET", both_sides(), on("submitted")),
    Row("revision-clauses", "GET", company_only(), on("draft")),
]
