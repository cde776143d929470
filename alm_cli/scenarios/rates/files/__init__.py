"""Another generator's scenarios, and the user's named ones."""
