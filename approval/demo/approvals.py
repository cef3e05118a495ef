"""The material library, and what follows an approval: sister ships, a revocation and a re-screening."""

from approval.demo import review
from approval.demo.accounts import Demo
from approval.models import Outcome
from approval.workflow import approvals, extensions, materials, rescreening
from approval.workflow.designs import create_design

REVOKED = "Hull 108, ducted propeller"
BOLT_STEEL = "Bolt steel 800"
LIBRARY = {
    BOLT_STEEL: {
        "kind": "forged-steel",
        "yield_mpa": 800,
        "tensile_mpa": 950,
        "elongation_percent": 16,
        "charpy_j": 35,
    },
    "Bronze CU3, tested in sea water": {"grade": "CU3", "fatigue_1e8_mpa": 110},
}


def stock_the_library(demo: Demo) -> None:
    maker = demo.manufacturer
    for name, values in LIBRARY.items():
        material = materials.add_material(maker, name, values)
        materials.add_certificate(maker, material, review.placeholder("Test certificate"))
        if name == BOLT_STEEL:
            materials.accept_material(demo.surveyor, material)
    bolts = {"library": BOLT_STEEL, **LIBRARY[BOLT_STEEL]}
    create_design(maker, review.variant(maker, review.DUCTED, REVOKED, {"bolts.material": bolts}))


def follow_up(demo: Demo) -> None:
    review.settle(demo, review.hand_in(REVOKED), Outcome.APPROVED)
    later = {"rules": "fsicr-2021", "contract_date": "2024-05-02"}
    for hull, particulars in (("114", {}), ("115", {"ice_class": "IB"}), ("116", later)):
        ship = {"yard": "Demo Shipyard", "hull_number": hull}
        extensions.request_extension(demo.manufacturer, review.find(review.APPROVED), ship | particulars)


def grant_and_rescreen(demo: Demo) -> None:
    """The approved ferry propeller passed only by the 2017 fatigue exemption, which this brings out."""
    if (revision := review.find(REVOKED)).approval.stands:  # A step later, so that its report is made first.
        approvals.revoke(demo.surveyor, revision, "The blades were not cast to the approved drawing.")
    extensions.grant(demo.surveyor, extensions.get_extension(review.find(review.APPROVED), 1))
    rescreening.start(demo.surveyor, "fsicr-2021")
