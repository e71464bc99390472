# The vector kernels. setup.py builds one module from this file per instruction set and lane width.
# Each entry point raises OverflowError, before it searches, if its lanes are too narrow.
from lanes cimport *

include "support.pxi"
include "sequence.pxi"
include "insertion.pxi"
include "blocks.pxi"
include "local_search.pxi"
include "construct.pxi"
include "pairs.pxi"
include "iterated_greedy.pxi"
include "tree.pxi"
include "exact.pxi"
include "shortlist.pxi"
include "beam.pxi"
include "idle_guides.pxi"
include "lookahead_guide.pxi"
