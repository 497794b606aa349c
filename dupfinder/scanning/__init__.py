"""From folders to groups: the walk, the worker pool, the pipeline and the grouping."""
