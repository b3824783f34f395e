"""The SQLite file: schema, connections and migrations."""
