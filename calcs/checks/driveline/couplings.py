"""What an edition may ask of a flexible coupling or a clutch, beyond its rated torque."""

from functools import partial

from calcs.checks.driveline.member import Member, shaft_cycles
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.torques import use_torque
from calcs.sheets.design_sheet import CheckSheet
from calcs.working.sources import Coefficient

# Name, title, the key of the permissible torque, the load, and the number of cycles that both refer to.
_LEVELS = (
    ("repeated", "repeated peak torque", "repeated_knm", "Q_peak", 5e4),
    ("vibratory", "vibratory torque", "vibratory_knm", "Q_peak", 1e6),
    ("amplitude", "repeated amplitude", "range_knm", "Q_a", 5e4),
    ("range", "repeated torque range", "range_knm", "2 * Q_a", 5e4),
)


def check_permissible_torques(member: Member, torsion: Torsion, index: int) -> bool:
    """True where these checks judge the coupling's fatigue."""
    if not member.limit("repeated"):
        return False
    if not member.study.get(f"{member.key}.permissible"):
        member.not_described("repeated", "permissible repeated torques", "permissible", kind="fatigue")
        return False

    def judge(key: str, load: str, cycles: float, required: Coefficient, sheet: CheckSheet) -> None:
        sheet.read(T_K=key)
        use_torque(sheet, torsion, index, "peak_torque" if load == "Q_peak" else "torque_amplitude")
        shaft_cycles(sheet)
        if sheet.given("x", cycles, "", "Cycles that the permissible torque refers to") >= sheet["N"]:
            sheet.settle("not_applicable", "The ship meets fewer ice loads than this number of cycles.")
            return
        sheet.let(f"Q_x = {load} * (1 - log(x) / log(N))", "kNm", "Torque that is exceeded x times")
        sheet.judge("T_K / Q_x", required, strictly=True)

    for name, title, permissible, load, cycles in _LEVELS:
        if required := member.limit(name):
            key = f"{member.key}.permissible.{permissible}"
            work = partial(judge, key, load, cycles, required)
            member.check(name, title, work, required.source, kind="fatigue", dimension=key)
    return True


def check_dynamic_friction(member: Member, torsion: Torsion, index: int) -> None:
    if not (share := member.limit("dynamic")):
        return
    key = f"{member.key}.dynamic_torque_knm"

    def judge(sheet: CheckSheet) -> None:
        sheet.read(Q_dyn=key)
        use_torque(sheet, torsion, index, "peak_torque")
        sheet.given("S_static", member.required("ice"), "", "Safety factor of the static friction torque")
        sheet.given("k", share, "", "Dynamic over static friction torque")
        sheet.let("Q_min = k * S_static * Q_peak", "kNm", "Two thirds of the required static friction torque")
        sheet.judge("Q_dyn / Q_min", Coefficient(1, share.source))

    member.check("dynamic", "dynamic friction torque", judge, share.source, kind="ice", dimension=key)
