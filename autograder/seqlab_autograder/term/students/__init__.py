"""Who is in the class, and which of the names that platforms use mean the same student."""
