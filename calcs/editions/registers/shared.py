"""What both registers have: reasons, matters for the surveyor, and groups of ids."""

from calcs.design import Design
from calcs.editions.registers import Left, analysed, azimuthing, built_up_fixed, controllable, with_shaft_line


def _without_places(design: Design) -> bool:
    return with_shaft_line(design) and not design.get("shaft_line.bearing_places")


def flanged(design: Design) -> bool:
    return bool(design.get("fitting.kind") == "flanged")


def _not_azimuthing(design: Design) -> bool:
    return not azimuthing(design)


def _with_flanges(design: Design) -> bool:
    return bool(design.get("shaft_line.flanges"))


def _with_rated_parts(design: Design) -> bool:
    """Any that turns with the propeller, and is judged by its torque."""
    if not (line := design.shaft_line):
        return False
    slow = {mass.name for mass in line.masses if mass.speed_ratio in (None, 1)}
    joined = {joint.shaft for joint in line.connections or () if joint.kind != "gear-wheel"}
    return any(shaft.between[1] in slow and (shaft.rated or shaft.name in joined) for shaft in line.shafts)


DEFINES_TERMS = "It only defines terms."

HUB_BODY = Left("The hub's body, the cross-head, the piston and the cylinder's bolts", controllable)
BLADE_SEATS = Left("The blade flanges, and the hub's body where they are bolted to it", built_up_fixed)
BLOCK_FATIGUE = Left("Fatigue of the slide block", controllable)
FLANGE_BENDING = Left("Bending of the propeller flange", flanged)
SHAFT_MODEL = Left("The shaft line's model, its damping and any barred speed range", with_shaft_line)
LINE_PARTS = (
    Left("The places of the shaft's bearings, which are assumed", _without_places),
    Left("Fatigue of bearings, shrink fits and clutches", with_shaft_line),
    Left("Bending of the shafts' flanges, and fatigue of their bolts in tension", _with_flanges),
    Left("Bending and thrust in parts that are judged by their torque", _with_rated_parts),
)
FIXED_THRUSTER = Left("Ice loads on the body, if the propeller is on a fixed thruster", _not_azimuthing)
# Wang et al., 4: the out-of-plane moment with the pod turned by 60° to 120°, against 0° to 30°.
TURNED_THRUSTER = Left(
    "Blade loads on a turned thruster, which the rule loads do not cover: in model tests by Wang et al., a "
    "blade of a turned pod had 2.6 times the bending moment that it had running nearly straight",
    azimuthing,
)
OTHER_MATERIALS = Left("The materials of parts that have no check, such as the bolts between strut and pod")
THRUSTER_MODELS = Left(
    "The maker's models of the thruster, and the worst position of the lost blade", azimuthing
)

WET = "{blade,bearing,fitting.boss,thruster.body}.{elongation,charpy}"
COLD = (
    "{bolts,pins,crank_disc,crank_pin,slide_block,retaining_wall,rod,servo}.{charpy,elongation} "
    "fitting.{bolts,pins,cone}.{charpy,elongation} "
    "shaft_line.{shaft_N,flange_N,flange_N.pins}.{charpy,elongation}"
)
FORCES = "load.{backward,forward}_force"
SPINDLE_TORQUE = "load.{backward_,forward_,}spindle_torque load.spindle_torque.case_N"
ICE_TORQUE = "load.{ice_torque,bollard_speed,bollard_pitch}"
RESPONSE = "shaft_line.shaft_N.{peak_torque,torque_amplitude}"
BLADE_STRESSES = "blade.{root,static} blade.fe.case_N.stress"
BOLTS = "bolts.{ice,failure,separation,preload,fatigue}"
BEARING = (
    "{bearing,crank_disc,blade_flange}.{pressure,bending}.{ice,failure} seal_groove.{ice,failure} "
    "{bearing,crank_disc,blade_flange,seal_groove}.fatigue"
)
MECHANISM = (
    "{pins,crank_pin,slide_block,retaining_wall,rod,rod.bending}.{ice,failure} "
    "{crank_pin,slide_block,retaining_wall,rod}.relief "
    "{pins,crank_pin,retaining_wall,rod,rod.bending,servo}.fatigue"
)
SERVO = "servo.{cylinder,ends}"
BOSS = "fitting.boss.{ice,failure,fatigue}"
KEYLESS = "fitting.{slip,thrust,failure}"
FLANGED = "fitting.bolts.{ice,failure,separation,preload,fatigue} fitting.pins.{ice,failure,fatigue}"
SHAFTS = "{shaft_line.shaft_N,fitting.cone}"
JOINTS = "shaft_line.{flange_N,flange_N.pins,connection_N,gear_N}"
PYRAMID = f"{{bolts,pins,crank_pin}}.failure {SHAFTS}.failure shaft_line.thrust_bearing.failure"
THRUSTER_STRENGTH = "thruster.strength thruster.body.{nominal,local} thruster.components.ice"

ANALYSED_FORCE = Left(
    "Whether the society agrees to the plastic analysis in place of the formula for F_ex", analysed
)
ANALYSED_TORQUE = Left(
    "Whether the society agrees to the plastic analysis in place of the formula for Q_sex", analysed
)
