"""The ratings and the dimensions of the parts on a shaft line, and of the propeller's fitting."""

from collections.abc import Iterator

from calcs.assessment.doubts.comparisons.line.plant import at_rating, reserve, row_of
from calcs.assessment.doubts.comparisons.usual import outside
from calcs.assessment.doubts.doubt import Doubt, compares
from calcs.design.line_comparisons import BESIDE_THE_SHAFT, DRY_FIT, RESERVE, SHARE_OF_BENDING, THRUST_PATH
from calcs.loads.shaft_bending import moment_share
from calcs.loads.torsion.response import set_up
from calcs.loads.torsion.torques import shaft_id
from calcs.sheets.design_sheet import DesignSheet
from calcs.study import Study
from calcs.working.sheet import Undetermined
from calcs.working.sources import DERIVED

# A part is chosen for its loads. One that fails narrowly has nearly 10 after a slip of the decimal point.
MOST_RESERVE = 4
# Times the torque at MCR. A part may be rated this high for open water alone, however light the ice is.
_OPEN_WATER_RATING = 5
# The torques of a gear maker's calculation, with the values that they are to cover.
_CALCULATED_FOR = {"peak_torque_knm": "peak_torque", "amplitude_knm": "torque_amplitude"}
# By how a key ends: the usual greatest multiple of the shaft's diameter.
_PROPORTIONS = {"pitch_circle_mm": 4, "thickness_mm": 0.7, "fillet_radius_mm": 0.5, "diameter_mm": 2}


def _shaft_of(study: Study, key: str) -> int | None:
    """The shaft that a key's part is, or sits on."""
    if not study.design.shaft_line:
        return None
    plant, (block, table, *_) = at_rating(study), key.split(".")
    if block == "fitting":
        return plant.model.propeller_shaft
    if table in ("gears", "flanges", "connections"):
        return plant.shaft_named(study.get(f"{block}.{table}.{row_of(key)}.shaft"))
    return row_of(key) if table == "shafts" else None


@compares(RESERVE)
def _reserve(study: Study, key: str) -> Iterator[Doubt]:
    value, shaft, name = study.get(key), _shaft_of(study, key), key.rpartition(".")[2]
    times = reserve(study, key)
    if name in _CALCULATED_FOR and shaft is not None:
        load = study.values.get(f"{shaft_id(shaft)}.{_CALCULATED_FOR[name]}")
        times = value / load.value if times and load and load.value else None
    if not times or times <= MOST_RESERVE:
        return
    if name.endswith("_mpa"):
        least = value * times / MOST_RESERVE
        yield from outside(study, key, least, 10 * least, "a quarter of the permitted stress,")
        return
    if shaft is not None and name.endswith("_knm"):
        for_open_water = 1e3 * value <= _OPEN_WATER_RATING * at_rating(study).torques[shaft]
        if (for_open_water and ".permissible." not in key) or _like_another(study, key):
            return
    most = value * MOST_RESERVE / times
    yield from outside(study, key, most / 10, most, f"{MOST_RESERVE} times what the loads require,")


def _like_another(study: Study, key: str) -> bool:
    """The throws of a crankshaft share one rating, although the foremost has little load."""
    _, table, _, name = key.split(".", 3)
    others = (f"shaft_line.{table}.{index}.{name}" for index in range(len(study.get(f"shaft_line.{table}"))))
    return any(
        study.get(other) == study.get(key) and (reserve(study, other) or MOST_RESERVE) < MOST_RESERVE
        for other in others
        if other != key
    )


@compares(BESIDE_THE_SHAFT)
def _beside_the_shaft(study: Study, key: str) -> Iterator[Doubt]:
    if (shaft := _shaft_of(study, key)) is None:
        return
    if diameter := study.get(f"shaft_line.shafts.{shaft}.diameter_mm"):
        most = diameter * _PROPORTIONS[key.rpartition(".")[2]]
        if study.get(key) > most:
            yield from outside(study, key, most / 10, most, f"what is usual on a shaft of {diameter:g} mm,")


@compares(SHARE_OF_BENDING)
def _share_of_bending(study: Study, key: str) -> Iterator[Doubt]:
    plant = at_rating(study)
    sheet = DesignSheet(study.of_another(study.design.changed({key: None})), DERIVED)
    try:
        moment_share(sheet, set_up(study, plant.line, plant.model), row_of(key))
    except Undetermined:
        return
    if study.get(key) < (default := 100 * sheet["k_M"]):
        yield Doubt(f"{key} is {study.get(key):g}, below the rule's default {default:.3g}", {key: None})


@compares(THRUST_PATH)
def _thrust_path(study: Study, key: str) -> Iterator[Doubt]:
    """The thrust bearing is mostly in the gear or the engine, and so forward of every such joint."""
    shaft, part = _shaft_of(study, key), study.get(key.rpartition(".")[0])
    couples_shafts = getattr(part, "kind", "shrink-fit") == "shrink-fit"
    if couples_shafts and not part.carries_thrust and at_rating(study).model.shaft_ratio[shaft] == 1:
        yield Doubt(f"{key} is false, although {part.name} turns with the propeller", {key: None})


@compares(DRY_FIT)
def _glycerine(study: Study, key: str) -> Iterator[Doubt]:
    if study.get(key) and "fitting.glycerine" in study.edition.connections.limits:
        yield Doubt(f"{key} is true, which raises the friction", {key: None})
