"""Lower bounds, and the steps by which the searches in ext/exact/ raise them."""
