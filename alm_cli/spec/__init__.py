"""The run spec: YAML to typed models."""
