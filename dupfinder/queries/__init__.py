"""Questions that build on a scan's stages: find, watch, compare and another keeper."""
