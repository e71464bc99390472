# The guides `walpha` and `gap` of Libralesso, Focke, Secardin and Jost (2022). Both weigh a child's
# bound against W, the sum over sides and machines of idle time divided by elapsed time.
#
# Needs core/sequence.pxi (require_room), core/shop.pxi (Shop), beams/beam.pxi (Beam).
cimport cython
from libc.stdint cimport int64_t
from lanes cimport (
    Cell, Reals, Vec, batches_for, radd, rdiv, rmul, rsplat, splat, to_cell, to_reals, vadd, vmax,
    vsub,
)


@cython.final
cdef class IdleBeam(Beam):
    cdef bint by_gap

    cdef void expand(self, Py_ssize_t index) noexcept nogil:
        cdef Py_ssize_t m = self.shop.m
        cdef const Cell* node = self.layer.nodes + index * 4 * m
        cdef int batch, batches = batches_for(self.columns)
        cdef int side = self.tree.branch(
            node, self.layer.unplaced + index * self.stride, batches, self.cutoff
        )
        if self.depth < 2:  # one job on each side, since an empty side has no ratio
            side = self.depth
        cdef Reals ratios, guides, far_ratios = rsplat(self.layer.notes[2 * index + 1 - side])
        for batch in range(batches):
            if self.tree.alive[side][batch]:
                ratios = self.idle_ratios(node + side * 2 * m, side, batch)
                guides = self.guides(self.tree.bounds[side][batch], radd(ratios, far_ratios))
                self.enlist(index, side, batch, self.tree.alive[side][batch], guides, ratios)

    cdef inline Reals idle_ratios(self, const Cell* edge, int side, int batch) noexcept nogil:
        cdef Py_ssize_t machine, m = self.shop.m, step = -1 if side else 1
        cdef const Vec* jobs = self.tree.columns + batch * m + (m - 1 if side else 0)
        cdef Vec done = splat(0), idle, one = splat(to_cell(1))
        cdef Reals total = rsplat(0)
        for machine in range(m):
            done = vmax(done, splat(edge[machine]))
            idle = vsub(done, splat(edge[m + machine]))
            done = vadd(done, jobs[machine * step])
            total = radd(total, rdiv(to_reals(idle), to_reals(vmax(done, one))))
        return total

    cdef inline Reals guides(self, Vec bounds, Reals ratios) noexcept nogil:
        cdef Reals bound = to_reals(bounds), gap
        cdef float placed = <float>(self.depth + 1) / self.shop.n
        if self.by_gap:
            # As published, W has no unit and merely breaks ties. Times the cutoff, it has a say.
            gap = to_reals(vsub(splat(to_cell(self.cutoff)), bounds))
            return radd(rdiv(rmul(bound, rsplat(self.cutoff)), gap), rmul(gap, ratios))
        return rmul(bound, radd(rsplat(placed), rmul(rsplat(1 - placed), ratios)))


def idle_beam(times, monitor, *, int64_t cutoff, int width, width_at, str guide):
    """One pass, for an order below `cutoff`. Says whether it has ruled out any better one."""
    cdef Shop shop = Shop(times)
    cutoff = min(cutoff, shop.longest_order + 1)
    require_room(shop, cutoff, 1)
    cdef IdleBeam beam = IdleBeam(shop, cutoff, width)
    beam.by_gap, beam.batch_work = guide == "gap", 6
    return bool(beam.run(monitor, width_at))
