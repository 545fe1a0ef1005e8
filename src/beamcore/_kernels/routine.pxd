# A compiled function as its kernel reads it: steps on registers, each of which holds one number
# for a block of samples. A step is the tape's arithmetic, one of its checks, or one of these.

from beamcore._kernels.job cimport Job, Kernel, Step

cpdef enum:
    # More arithmetic. A condition is 1 or 0.
    ABSOLUTE = 100
    MINIMUM  # NaN if either is, as in NumPy
    MAXIMUM
    AT_MOST
    EQUAL
    SELECT  # b where a is not 0, else c
    POWER
    EXPONENTIAL
    LOGARITHM
    SINE
    COSINE
    # The rest move numbers.
    CONSTANT  # number a
    ARGUMENT  # item b of input a
    RETURN  # register a becomes item b of output c
    DENY  # a fault, unless register a is 0
    DENY_NAN  # a fault, if the last STAGE gave NaN for some sample
    STAGE  # run stage a
    STAGE_IF_NAN  # the same, if the last STAGE gave NaN for some sample
    STAGE_IF_FAILED  # the same, if some sample has failed a check since the last such step
    RESULT_OR  # column a of that stage, or register b if it did not run
    RESULT  # of a stage: item b of the c that lie together, from column a

cdef struct Extent:
    # Where a stage puts one output.
    int column
    int items
    bint together  # each sample's items lie side by side; else each item has a column

cdef struct Stage:
    # An ordinary job of any family, whose operands are to be a block's registers.
    Job job
    Kernel narrow  # with one lane
    Kernel wide
    const int* source  # the register of each input, then that of x
    const int* slot  # of each input
    const Extent* extent
    int outputs
    int stations
    bint has_x
    bint dual

cdef struct Routine:
    int steps
    const Step* step
    const Stage* stage
    const double* constant
    int registers
    int most_operands  # of any stage
    int most_inputs
    int most_columns
