"""How a class is graded: the workers, the gradebook and the feedback pages."""
