"""What dupfinder stores: the cache, which can be rebuilt, apart from the state, which cannot."""
