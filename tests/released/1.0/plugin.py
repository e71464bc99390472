def shuffled(instance, rng, seed, improved, tries=3):
    if seed == 4 and instance.n_jobs == 20:
        raise RuntimeError("this run fails")
    for _ in range(tries):
        order = rng.permutation(instance.n_jobs)
        improved(order)
    return order
