"""The topics and the groups of ids that both registers have."""

LOADS, MATERIALS, BLADES = "Design ice loads", "Materials", "Blades"
HUB, FITTING, THRUSTER = "Blade bolts and hub", "Boss and propeller fitting", "Azimuthing thruster"
TORSION, SHAFTS, CONNECTIONS = "Torsional response", "Shafts", "Shaft connections"
GEARS, BEARINGS, SUBMERSION = "Gears", "Shaft bearings", "Submersion"

DEFINES_TERMS = "It only defines terms."
SETS_NOTHING = "It describes the rule, and sets no requirement of its own."

WET = "{blade,bearing,fitting.boss,thruster.body}.{elongation,charpy}"
COLD = (
    "{bolts,pins,crank_disc,crank_pin,slide_block,retaining_wall,rod,servo}.{charpy,elongation} "
    "fitting.{bolts,pins}.{charpy,elongation} shaft_line.{shaft,flange}_N.{charpy,elongation}"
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
FLANGED = "fitting.bolts.{ice,failure,separation,preload,fatigue} fitting.pins.ice"
