"""The notebooks' figures: one module a topic, one call a figure."""
