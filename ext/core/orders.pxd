# Random numbers and plain operations on an order, shared by all searches.
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy, memmove


cdef struct Rng:
    uint64_t state


cdef inline uint64_t random_bits(Rng* rng) noexcept nogil:
    # SplitMix64 (Steele, Lea and Flood 2014). Stored runs depend on this stream: never change it.
    rng.state += 0x9E3779B97F4A7C15ULL
    cdef uint64_t z = rng.state
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9ULL
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBULL
    return z ^ (z >> 31)


cdef inline int random_below(Rng* rng, int limit) noexcept nogil:
    return random_bits(rng) % <uint64_t>limit


cdef inline double random_unit(Rng* rng) noexcept nogil:
    return (random_bits(rng) >> 11) / 9007199254740992.0


cdef inline void shuffle(Rng* rng, int* jobs, int count) noexcept nogil:
    cdef int last, other
    for last in range(count - 1, 0, -1):
        other = random_below(rng, last + 1)
        jobs[last], jobs[other] = jobs[other], jobs[last]


cdef inline void copy_jobs(int* target, const int* source, int count) noexcept nogil:
    memcpy(target, source, count * sizeof(int))


cdef inline void move_job(int* jobs, int source, int target) noexcept nogil:
    cdef int job = jobs[source]
    if source < target:
        memmove(jobs + source, jobs + source + 1, (target - source) * sizeof(int))
    else:
        memmove(jobs + target + 1, jobs + target, (source - target) * sizeof(int))
    jobs[target] = job


cdef inline int64_t plain_makespan(
    const int64_t* times, Py_ssize_t m, const int* jobs, int count, int64_t* free_at
) noexcept nogil:
    # A job starts on a machine once that machine is free and the job has left the previous one.
    cdef int64_t done = 0
    cdef Py_ssize_t k, machine
    for machine in range(m):
        free_at[machine] = 0
    for k in range(count):
        done = 0
        for machine in range(m):
            done = max(done, free_at[machine]) + times[jobs[k] * m + machine]
            free_at[machine] = done
    return done
