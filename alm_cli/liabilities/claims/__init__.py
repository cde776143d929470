"""Non-life reserves: chain ladder, Mack's error and the bootstrap."""
