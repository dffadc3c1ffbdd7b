"""YAML configs, checked and expanded into rows."""
