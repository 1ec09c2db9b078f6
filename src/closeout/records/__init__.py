"""What users write: pydantic models, YAML with file and line, units and tables."""
