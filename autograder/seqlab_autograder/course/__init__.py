"""How a course is kept: its folders, and the handouts made from them."""
