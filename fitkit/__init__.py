"""Fits of liquidus points."""
