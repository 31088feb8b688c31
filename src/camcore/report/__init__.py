"""Presents results: summaries for people and programs, and the demonstration."""
