"""The vector kernels, built once for each instruction set and lane width.

pfsp_bench/kernels/vector.pyi declares the entry points. Each raises OverflowError, before it
searches, if its lanes are too narrow. The files are included, not linked, so that the C compiler
can inline across them. Each one's "Needs" line names what it takes from those above it.
"""

include "core/arena.pxi"
include "core/shop.pxi"
include "core/meter.pxi"
include "core/sequence.pxi"
include "moves/insertion.pxi"
include "moves/blocks.pxi"
include "moves/pairs.pxi"
include "searches/construct.pxi"
include "searches/local_search.pxi"
include "searches/iterated_greedy.pxi"
include "tree/tree.pxi"
include "tree/exact.pxi"
include "tree/shortlist.pxi"
include "tree/beam.pxi"
include "tree/idle_guides.pxi"
include "tree/lookahead_guide.pxi"
