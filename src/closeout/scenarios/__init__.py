"""Runs Gherkin scenarios through pytest-bdd, and turns them into evidence."""
