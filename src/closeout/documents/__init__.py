"""Review documents: a template describes each one once, and a renderer writes each format."""
