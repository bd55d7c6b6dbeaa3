"""What is checked: exercises, their cases, the judge and the audit."""
