"""Sections 2 to 6 of IACS UR I3 Rev.2."""

from collections.abc import Callable

from calcs.design import Design
from calcs.editions.edition import read_in_2023
from calcs.editions.registers import (
    Left,
    Rows,
    azimuthing,
    controllable,
    ducted,
    open_,
    pulling,
    register,
    with_clutch,
    with_engine,
    with_gear,
    with_shaft_line,
)
from calcs.editions.registers import shared as s

_rows = Rows(read_in_2023)
_computed, _surveyor, _outside, _heading = _rows.computed, _rows.surveyor, _rows.outside, _rows.heading
_OF_THE_SHIP = "It concerns the ship's machinery systems, which are approved with the ship."


def _heavy_class(design: Design) -> bool:
    return design.ice_class not in ("PC6", "PC7")


def _reversing(*, is_ducted: bool) -> Left:
    def is_unknown(design: Design) -> bool:
        propeller = design.propeller
        return (
            propeller.ducted == is_ducted and propeller.controllable and propeller.reverses_rotation is None
        )

    return Left("Load case 5, if the propeller can be driven in reverse", is_unknown)


def _fitted(kind: str) -> Callable[[Design], bool]:
    """A fitting that the file does not describe may be of any kind."""
    return lambda design: design.get("fitting.kind") in (None, kind)


REGISTER = register(
    _heading("2", "General requirements"),
    _heading("2.1", "Documents to hand in"),
    _surveyor("2.1.1", "Operating conditions", Left("The stated operating conditions")),
    _surveyor("2.1.2", "Drawings and descriptions", Left("Drawings, load control and operating limits")),
    _outside("2.1.3", "Protection of systems against freezing", _OF_THE_SHIP),
    _surveyor("2.1.4", "Evidence that the rule is met", Left("The evidence for the declared values")),
    _heading("2.2", "Design of the system"),
    _outside("2.2.1", "Draining of systems that can freeze", _OF_THE_SHIP),
    _surveyor(
        "2.2.2",
        "Operation with a damaged propeller",
        Left("Means to reach a safe place with a damaged propeller", _heavy_class),
    ),
    _surveyor("2.2.3", "Freeing a stuck propeller", Left("Means to turn a stuck propeller backward")),
    _computed("2.2.4", "The propeller must be under water", "propeller.submersion"),
    _computed("3", "Ductile materials, and nodular cast iron", s.COLD),
    _computed("3.1", "Materials in sea water", s.WET),
    _computed("3.2", "Materials as cold as sea water", s.COLD, s.OTHER_MATERIALS),
    _outside("3.3", "Materials in cold air", "It concerns machinery and foundations in the open air."),
    _heading("4", "Terms"),
    _outside("4.1", "Symbols", s.DEFINES_TERMS),
    _outside("4.2", "Loads", s.DEFINES_TERMS),
    _heading("5", "Ice loads"),
    _surveyor(
        "5.1",
        "What the load formulas cover",
        Left("Further loads, if the propeller is at the bow"),
        s.TURNED_THRUSTER,
        s.FIXED_THRUSTER,
    ),
    _computed("5.2", "The design ice block and its strength", f"{s.FORCES} load.ice_torque"),
    _heading("5.3", "Loads on a blade"),
    _computed("5.3.1", "Backward force, open propeller", "load.backward_force", when=open_),
    _computed("5.3.2", "Forward force, open propeller", "load.forward_force", when=open_),
    _computed("5.3.3", "Load cases, open propeller", "load.case_N", _reversing(is_ducted=False), when=open_),
    _computed("5.3.4", "Backward force, ducted propeller", "load.backward_force", when=ducted),
    _computed("5.3.5", "Forward force, ducted propeller", "load.forward_force", when=ducted),
    _computed(
        "5.3.6", "Load cases, ducted propeller", "load.case_N", _reversing(is_ducted=True), when=ducted
    ),
    _computed("5.3.7", "Spindle torque under ice load", s.SPINDLE_TORQUE),
    _computed("5.3.8", "Spectrum of the blade loads", "load.spectrum_shape"),
    _computed("5.3.9", "How many ice loads a blade meets", "load.cycles"),
    _heading("5.4", "Loads when a blade fails"),
    _computed("5.4.1", "Force that bends the blade", "load.failure_{force,torque}", s.ANALYSED_FORCE),
    _computed(
        "5.4.2", "Spindle torque when the blade bends", "load.failure_spindle_torque", s.ANALYSED_TORQUE
    ),
    _heading("5.5", "Thrust"),
    _computed("5.5.1", "Thrust from the ice", "load.{backward,forward}_thrust"),
    _computed(
        "5.5.2",
        "Thrust in the shaft line",
        "load.{bollard,design}_thrust",
        Left("Ice loads on the hub of a pulling propeller", pulling),
    ),
    _heading("5.6", "Torque"),
    _computed("5.6.1", "Ice torque, open propeller", s.ICE_TORQUE, when=open_),
    _computed("5.6.2", "Ice torque, ducted propeller", s.ICE_TORQUE, when=ducted),
    _computed("5.6.3", "How the ice excites the shaft line", s.RESPONSE),
    _computed("5.6.3.1", "Simulation in time", f"shaft_line.milling_revolutions {s.RESPONSE}"),
    _computed("5.6.3.2", "Response by frequency", s.RESPONSE),
    _computed(
        "5.6.4",
        "Torque in the shaft line",
        f"shaft_line.{{resonances,engine_torque}} {s.RESPONSE}",
    ),
    _computed("5.7", "How to model the shaft line", f"shaft_line.frequency_N {s.RESPONSE}", s.SHAFT_MODEL),
    _heading("6", "Strength"),
    _computed("6.1", "The blade must fail before any other part", s.PYRAMID),
    _computed("6.2", "Fatigue by Miner's rule", "{blade,bolts,crank_pin,shaft_line.shaft_N}.fatigue"),
    _heading("6.3", "The blade"),
    _computed("6.3.1", "Stresses in the blade", s.BLADE_STRESSES),
    _computed("6.3.2", "Static strength of the blade", "blade.{reference_strength,root,static}"),
    _heading("6.3.3", "Fatigue of the blade"),
    _computed("6.3.3.1", "Exemption from fatigue", "blade.fatigue_threshold"),
    _computed("6.3.3.2", "Fatigue stress", "blade.fatigue"),
    _computed("6.3.3.3", "Fatigue strength of the blade", "blade.fatigue"),
    _heading("6.4", "Blade bolts, hub and pitch mechanism"),
    _computed(
        "6.4.1",
        "Safety factors in the hub and its fitting",
        f"{s.BOLTS} {s.BEARING} {s.MECHANISM} {s.SERVO} {s.BOSS} {s.KEYLESS} {s.FLANGED}",
        s.HUB_BODY,
        s.BLADE_SEATS,
        s.BLOCK_FATIGUE,
        s.FLANGE_BENDING,
    ),
    _computed("6.4.2", "Blade bolts", "bolts.{failure,separation,diameter}"),
    _computed("6.4.3", "Shear pins and pitch mechanism", f"{s.MECHANISM} pins.diameter"),
    _computed(
        "6.4.4",
        "Pressure in the servo",
        s.SERVO,
        Left("The servo's pipes, valves and oil distribution box", controllable),
    ),
    _computed(
        "6.5",
        "Loads and safety factors of the shaft line",
        f"{s.SHAFTS}.{{ice,failure,fatigue}} {s.JOINTS}.{{ice,failure,fatigue}} "
        "shaft_line.{flanges,connections} "
        "shaft_line.{bearing_N,thrust_bearing}.{ice,failure} shaft_line.bearings.{aft,second} "
        "shaft_line.{shaft_N.mesh,connection_N.thrust}",
        *s.LINE_PARTS,
    ),
    _heading("6.5.1", "The propeller's fitting"),
    _computed(
        "6.5.1.1",
        "Propeller on a cone",
        "fitting.{contact_pressure,slip,boss.push_up}",
        when=_fitted("keyless"),
    ),
    _computed("6.5.1.2", "No key in the propeller", "fitting.key"),
    _computed(
        "6.5.1.3",
        "Propeller on a flange",
        "fitting.{pins.ice,bolts.diameter} fitting.flange.{thickness,fillet}",
        Left("Recesses near the fillet of the propeller flange", s.flanged),
        when=_fitted("flanged"),
    ),
    _computed("6.5.2", "The propeller shaft", "shaft_line.shaft_N.required_diameter"),
    _computed("6.5.2.1", "Shaft when a blade fails", f"{s.SHAFTS}.failure", cites="6.5.2.1"),
    _computed("6.5.2.2", "Shaft under the peak torque", f"{s.SHAFTS}.{{ice,notch}}", cites="6.5.2.2"),
    _computed("6.5.2.3", "Fatigue of a shaft", f"{s.SHAFTS}.fatigue", cites="6.5.2.3"),
    _computed("6.5.2.4", "Fatigue strength of shaft steel", f"{s.SHAFTS}.fatigue", cites="6.5.2.4"),
    _computed("6.5.3", "Shafts further forward", "shaft_line.shaft_N.{ice,notch,fatigue}", cites="6.5.2"),
    _heading("6.5.4", "Joints between shafts"),
    _computed(
        "6.5.4.1",
        "Shrink-fit couplings",
        "shaft_line.connections shaft_line.connection_N.{ice,thrust,failure,hub_stress}",
        cites="6.5.4.1",
    ),
    _computed("6.5.4.2", "No keys between shafts", "shaft_line.connection_N.key shaft_line.connections"),
    _computed(
        "6.5.4.3",
        "Flange couplings",
        "shaft_line.flanges shaft_line.flange_N.{ice,thrust,failure,fatigue,thickness,fillet} "
        "shaft_line.flange_N.pins.{ice,failure,fatigue}",
        Left("Recesses near the fillets of the shafts' flanges", with_shaft_line),
    ),
    _computed(
        "6.5.4.4",
        "Splines",
        "shaft_line.connection_N.{ice,failure,fatigue,place} shaft_line.connections",
        cites="6.5.4.4",
    ),
    _heading("6.5.5", "Gears"),
    _computed(
        "6.5.5.1",
        "Shafts in a gear",
        "shaft_line.shaft_N.{mesh,ice,notch,fatigue}",
        Left("Deflection of the gear's shafts, and their bending where it is not declared", with_gear),
        cites="6.5.5.1",
    ),
    _computed(
        "6.5.5.2",
        "Gear teeth",
        "shaft_line.gear_N.{tooth_root,pitting,scuffing,ice,fatigue}",
        Left("The gear maker's method, and fatigue below the surface of the teeth", with_gear),
    ),
    _computed(
        "6.5.5.3",
        "Bearings in a gear",
        "shaft_line.{bearing_N,bearings}.life",
        when=with_gear,
    ),
    _computed(
        "6.5.5.4",
        "A gear wheel on its shaft",
        "shaft_line.connection_N.{ice,thrust,failure,hub_stress} shaft_line.connections.gear_wheels",
        cites="6.5.5.4",
    ),
    _computed(
        "6.5.6",
        "Clutches",
        "shaft_line.shaft_N.{ice,dynamic,fatigue}",
        Left("Emergency operation of the clutch", with_clutch),
        cites="6.5.6",
    ),
    _computed(
        "6.5.7",
        "Elastic couplings",
        "shaft_line.shaft_N.{ice,repeated,vibratory,amplitude,range,fatigue}",
        cites="6.5.7",
    ),
    _surveyor("6.5.8", "Crankshafts", Left("A crankshaft with a large mass at its free end", with_engine)),
    _computed(
        "6.5.9",
        "Bearings",
        "shaft_line.bearing_N.{ice,failure,life} shaft_line.bearings.{aft,second,life} "
        "shaft_line.thrust_bearing.{ice,failure,hub_impact}",
        Left("Whether all rolling bearings are listed", with_shaft_line),
    ),
    _surveyor("6.5.10", "Seals", Left("Seals")),
    _computed(
        "6.6",
        "Azimuthing thrusters",
        f"{s.THRUSTER_STRENGTH} thruster.{{body,components}}.failure "
        "thruster.T{1a,1b,1c,2a,2b,3a,3b,4a,4b,5a,5b}.force thruster.ice-sheet.force",
        Left("The maker's estimates of the ice loads on the thruster, also in oblique flow", azimuthing),
        s.THRUSTER_MODELS,
    ),
)
