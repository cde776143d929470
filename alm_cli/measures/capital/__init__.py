"""Target capital (Djehiche and Horfelt 2004): two standard approaches, and simulation."""
