"""Model records. Each module is one top-level YAML section, and names its model `RECORD`."""
