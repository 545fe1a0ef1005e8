# The integers in which the model describes a problem to the kernels.

cpdef enum:
    # Slots that every program has.
    ZERO = 0
    ONE = 1
    RIGID = 2

cpdef enum:
    # Steps of a program's tape: arithmetic, then checks. Code compares them, so the order matters.
    ADD
    SUBTRACT
    MULTIPLY
    DIVIDE
    SQUARE_ROOT
    LESSER
    GREATER
    BELOW  # 1 where a < b, else 0
    WITHIN  # b <= a <= c
    ON_BEAM  # a lies on a beam of length c
    NOT_AFTER  # a <= b, to the tolerance of a beam of length c
    APART  # a < b by more than that tolerance
    AGREE  # a == b to that tolerance

cpdef enum:
    # Faults that only a kernel can see. A failed check is reported by its index, from 0 up.
    OFF_BEAM = -1
    FREE_BODY = -2
    FREE_TO_ROTATE = -3
    FREE_TO_SLIDE = -4
    HINGE_ON_RESTRAINT = -5
    HINGE_ON_HINGE = -6
    COUPLE_ON_HINGE = -7
    OUT_OF_RANGE = -8
    NOT_CONVERGED = -9
    BAD_MODE_NUMBER = -10
    INERTIA_ON_HINGE = -11

cpdef enum:
    # Faults of members.
    BUCKLED = -40
    TOO_MANY_CELLS = -41
    TOO_FEW_MODES = -42
    MASSLESS_MECHANISM = -43
    MEMBER_LENGTH = -44
    EI_LIMIT = -45
    KGA_LIMIT = -46
    MASS_LIMIT = -47
    ROTARY_LIMIT = -48
    FOUNDATION_LIMIT = -49
    DIMENSION_LIMIT = -50
    WALL_LIMIT = -51
    LEVEL_LIMIT = -52

cpdef enum:
    # Leaves of a profile's expression. Its other terms are the tape's arithmetic.
    STEPS = -1
    RAMPS = -2

cpdef enum:
    POINT
    COUPLE
    DISTRIBUTED
    SETTLEMENT
    IMPOSED_CURVATURE
    CUT  # the unit action or dislocation whose deflected shape is an influence line

cpdef enum:
    SHEAR
    MOMENT
    SLOPE
    DEFLECTION
    ROTATION
    CURVATURE

cpdef enum:
    LARGEST
    SMALLEST
    LARGEST_MAGNITUDE
    SMALLEST_MAGNITUDE

cpdef enum:
    # Kinds of query about a loaded beam.
    VALUE
    EXTREME
    REACTIONS
    REACTION_MOMENTS

cpdef enum:
    # Parts of an envelope: kinds of load, then ways to combine earlier parts.
    STANDING
    PATTERN
    LANE
    VEHICLE
    SUM
    CHOICE
    MULTIPLE

cpdef enum:
    # Methods of statics, from the most special to the most general. Vibration has the first too.
    FIXED_PROPORTIONS = 1
    ONE_LOAD = 2
    PINNED_STATION = 4
    SINGLE_SPAN_STATION = 8
    CONTINUOUS_STATION = 16
    IN_ORDER = 32
    SLOPE_DEFLECTION = 64
    ELASTIC_CENTRES = 128

cpdef enum:
    # Tasks of the statics kernels.
    EVALUATE
    RESULTS
    VALUES
    ZEROS
    PIECES
    # Tasks of the envelope kernels.
    BOUNDS
    REACTION_BOUNDS
    PEAKS
    GOVERNING
    SIMPLE_SPAN_PEAK
    # Tasks of the vibration kernels.
    TABLE_ROOTS
    TABLE_SHAPE
    FREQUENCIES
    RIGID_MODES
    # Tasks of the kernel for mode shapes.
    SHAPES
    PARTICIPATION
