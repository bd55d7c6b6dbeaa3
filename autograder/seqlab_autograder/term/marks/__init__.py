"""From the gradebook, through the policy, to the platform's sheet."""
