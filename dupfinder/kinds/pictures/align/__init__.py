"""From two descriptors to the map that lays one picture on the other."""
