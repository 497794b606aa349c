"""What the window's commands do. A flow starts the work and shows its result on a page."""
