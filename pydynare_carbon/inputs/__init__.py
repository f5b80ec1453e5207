"""Users' files: text in any encoding, names and numbers as people type them, tables, studies."""
