"""An instructor's term: from the platform's download to its mark sheet and the class report."""
