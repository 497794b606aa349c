"""Makes the samples of `dupfinder demo`. Every picture and sentence in them is its own."""
