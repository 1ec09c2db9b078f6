"""The steps that ship with closeout. Every module here is loaded."""
