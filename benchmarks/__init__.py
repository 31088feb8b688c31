"""Timings of camcore beside baselines. `make bench` runs them."""
