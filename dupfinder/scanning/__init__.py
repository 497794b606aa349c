"""From folders to groups: read, index, verify and group, in the order of `pipeline`."""
