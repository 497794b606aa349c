"""Clustering verified pairs into groups, and choosing each group's keeper."""
