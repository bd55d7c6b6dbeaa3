"""The simulated class of the demo, the tests and the benchmark."""
