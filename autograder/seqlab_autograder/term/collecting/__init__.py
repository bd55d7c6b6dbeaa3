"""From a platform's download to the course's `submitted` folder."""
