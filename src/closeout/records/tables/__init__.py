"""The one table reader: `sheets` gives cells as they were saved, `log` gives numeric columns."""
