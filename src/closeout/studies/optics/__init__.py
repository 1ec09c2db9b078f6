"""Optical missions: passes, alignment, pointing, searches and the analysis of flown passes."""
