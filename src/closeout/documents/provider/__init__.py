"""Fills in the workbook that a launch provider sends."""
