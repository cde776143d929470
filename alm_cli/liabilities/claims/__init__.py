"""Non-life claims: the reserve from a triangle, its prediction error, and future business."""
